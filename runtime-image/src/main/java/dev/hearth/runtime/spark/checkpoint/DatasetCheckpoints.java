package dev.hearth.runtime.spark.checkpoint;

import static java.util.Objects.requireNonNull;

import dev.hearth.runtime.checkpoint.CheckpointManifest;
import dev.hearth.runtime.checkpoint.StoredCheckpoint;
import dev.hearth.runtime.spark.fingerprint.FingerprintResult;
import dev.hearth.runtime.spark.fingerprint.Fingerprints;
import java.util.Optional;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.AttributeMap;
import org.apache.spark.sql.catalyst.expressions.AttributeMap$;
import org.apache.spark.sql.catalyst.plans.logical.ColumnStat;
import org.apache.spark.sql.catalyst.plans.logical.Statistics;
import org.apache.spark.sql.classic.Dataset;
import org.apache.spark.sql.execution.LogicalRDD;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Option;
import scala.math.BigInt;
import scala.reflect.ClassTag;

/**
 * A Dataset's checkpoint. It is looked up before Spark plans the query, because adaptive execution
 * runs every shuffle as soon as it does.
 */
final class DatasetCheckpoints {
  private static final ClassTag<InternalRow> ROW = ClassTag.apply(InternalRow.class);
  private static final ThreadLocal<@Nullable Call> CURRENT = new ThreadLocal<>();

  private final Fingerprints fingerprints;
  private final CheckpointWriter writer;

  private record Call(
      Dataset<?> dataset,
      CheckpointRequest intent,
      boolean eager,
      @Nullable StorageLevel cache,
      long startNanos) {}

  DatasetCheckpoints(Fingerprints fingerprints, CheckpointWriter writer) {
    this.fingerprints = fingerprints;
    this.writer = writer;
  }

  /** Null when this is Hearth's own call, from {@link #write}, of Spark's method. */
  @Nullable Object checkpoint(Object dataset, boolean eager, @Nullable StorageLevel cache) {
    return CURRENT.get() == null ? restoreOrWrite((Dataset<?>) dataset, eager, cache) : null;
  }

  private <T> Dataset<T> restoreOrWrite(
      Dataset<T> dataset, boolean eager, @Nullable StorageLevel cache) {
    FingerprintResult identity = fingerprints.of(dataset.queryExecution());
    CheckpointRequest intent = CheckpointRequest.of(new Encoding.Rows(dataset.schema()), identity);
    Optional<StoredCheckpoint> earlier = writer.restore(intent.callSite(), identity);
    if (earlier.isEmpty()) {
      return write(dataset, new Call(dataset, intent, eager, cache, System.nanoTime()));
    }
    RDD<InternalRow> rows =
        writer.read(dataset.sparkSession().sparkContext(), earlier.get(), intent.encoding(), ROW);
    if (cache != null) {
      rows.persist(cache);
    }
    CheckpointManifest manifest = earlier.get().manifest();
    return Layout.parse(requireNonNull(manifest.layout()))
        .over(dataset, rows, measured(manifest, AttributeMap$.MODULE$.empty()));
  }

  private <T> Dataset<T> write(Dataset<T> dataset, Call call) {
    LogicalRDD sparks;
    CURRENT.set(call);
    try {
      sparks =
          (LogicalRDD)
              CheckpointWriter.onBehalfOf(
                      call.intent(),
                      dataset.sparkSession().sparkContext(),
                      () -> dataset.checkpoint(false, true, Option.empty()))
                  .logicalPlan();
    } finally {
      CURRENT.remove();
    }
    RDD<InternalRow> rows = sparks.rdd();
    Statistics statistics = sparks.computeStats();
    if (rows.isCheckpointed()
        && rows.dependencies().head().rdd() instanceof StoredCheckpointRDD<?> source) {
      statistics = measured(source.stored.manifest(), statistics.attributeStats());
    }
    PendingCheckpoint<?> mark = (PendingCheckpoint<?>) rows.checkpointData().get();
    return Layout.parse(requireNonNull(mark.intent.layout())).over(dataset, rows, statistics);
  }

  /** Spark's method marks the RDD of the Dataset's rows: this is what that mark is to say. */
  Optional<CheckpointRequest> intentFor(RDD<?> rows) {
    Call call = CURRENT.get();
    if (call == null) {
      return Optional.empty();
    }
    if (call.cache() != null) {
      rows.persist(call.cache());
    }
    Layout layout =
        Layout.of(call.dataset().queryExecution().executedPlan(), rows.getNumPartitions());
    return Optional.of(call.intent().planned(layout.text(), System.nanoTime() - call.startNanos()));
  }

  boolean isEager() {
    return requireNonNull(CURRENT.get()).eager();
  }

  /** Spark's estimate is multiplied by every join of a loop; what was written is exact. */
  private static Statistics measured(
      CheckpointManifest manifest, AttributeMap<ColumnStat> columns) {
    long bytes = manifest.parts().stream().mapToLong(CheckpointManifest.Part::rawBytes).sum();
    long rows = manifest.parts().stream().mapToLong(CheckpointManifest.Part::records).sum();
    return new Statistics(
        BigInt.apply(Math.max(1, bytes)), Option.apply(BigInt.apply(rows)), columns, false);
  }
}

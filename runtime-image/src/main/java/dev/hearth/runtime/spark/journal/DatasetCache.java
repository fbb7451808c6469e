package dev.hearth.runtime.spark.journal;

import static java.util.Objects.requireNonNull;

import dev.hearth.runtime.checkpoint.StoredCheckpoint;
import dev.hearth.runtime.spark.ScalaCollections;
import dev.hearth.runtime.spark.cache.CacheEntries;
import dev.hearth.runtime.spark.checkpoint.CacheCopies;
import java.lang.ref.WeakReference;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Optional;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.plans.physical.UnknownPartitioning;
import org.apache.spark.sql.columnar.CachedBatch;
import org.apache.spark.sql.execution.CachedData;
import org.apache.spark.sql.execution.RDDScanExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.adaptive.AdaptiveSparkPlanExec;
import org.apache.spark.sql.execution.columnar.CachedRDDBuilder;
import scala.Option;
import scala.reflect.ClassTag;

/** A cached Dataset. Its copy holds Spark's column batches as they are. */
final class DatasetCache implements CacheHandle {
  static final String SCAN_OF_COPY = "stored cache";

  private final WeakReference<CachedRDDBuilder> builder;
  private final SparkSession session;

  DatasetCache(CachedRDDBuilder builder, SparkSession session) {
    this.builder = new WeakReference<>(builder);
    this.session = session;
  }

  @SuppressWarnings("ReferenceEquality") // A refilled cache has an equal builder.
  static Optional<CachedData> entryOf(CachedRDDBuilder builder, SparkSession session) {
    return CacheEntries.of(session.sharedState().cacheManager()).stream()
        .filter(entry -> entry.cachedRepresentation().cacheBuilder() == builder)
        .findFirst();
  }

  @Override
  public Optional<Object> key() {
    return Optional.ofNullable(builder.get());
  }

  @Override
  public boolean isLive() {
    CachedRDDBuilder known = builder.get();
    return known != null
        && !session.sparkContext().isStopped()
        && entryOf(known, session).isPresent();
  }

  @Override
  public RDD<?> blocks() {
    return session.withActive(() -> builder().cachedColumnBuffers());
  }

  /** An adaptive plan that has not run promises nothing, so any copy agrees with it. */
  @Override
  public String layout() {
    SparkPlan plan = builder().cachedPlan();
    return plan instanceof AdaptiveSparkPlanExec
        ? "adaptive"
        : (plan.outputPartitioning() + " " + plan.outputOrdering()).replaceAll("#\\d+L?", "");
  }

  /** Spark builds the cache from the copy's rows, and so measures them as it always does. */
  @Override
  public boolean restore(StoredCheckpoint copy, CacheCopies copies) {
    CachedRDDBuilder target = builder();
    synchronized (target) {
      if (Members.get(target, "supportsColumnarInput").equals(Optional.of(true))
          || Members.get(target, "_cachedColumnBuffers").isPresent()) {
        return false;
      }
      return session.withActive(
          () -> {
            SparkPlan own = target.cachedPlan();
            RDD<CachedBatch> batches =
                copies.read(session.sparkContext(), copy, ClassTag.apply(CachedBatch.class));
            RDD<InternalRow> rows =
                target
                    .serializer()
                    .convertCachedBatchToInternalRow(
                        batches, own.output(), own.output(), own.conf());
            setPlan(target, scanOf(own, rows));
            try {
              target.cachedColumnBuffers();
              return true;
            } finally {
              setPlan(target, own);
            }
          });
    }
  }

  private static SparkPlan scanOf(SparkPlan own, RDD<InternalRow> rows) {
    return Members.construct(
        RDDScanExec.class,
        own.output(),
        rows,
        SCAN_OF_COPY,
        new UnknownPartitioning(0),
        ScalaCollections.toSeq(List.of()),
        Option.empty());
  }

  private static void setPlan(CachedRDDBuilder target, SparkPlan plan) {
    try {
      Field field = CachedRDDBuilder.class.getDeclaredField("cachedPlan");
      field.setAccessible(true);
      field.set(target, plan);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("This Spark keeps a cache's plan elsewhere", e);
    }
  }

  private CachedRDDBuilder builder() {
    return requireNonNull(builder.get());
  }
}

package dev.hearth.runtime.spark.checkpoint;

import static java.util.Objects.requireNonNull;

import dev.hearth.runtime.checkpoint.StoredCheckpoint;
import dev.hearth.runtime.spark.fingerprint.FingerprintResult;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.spark.rdd.CheckpointRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.rdd.ReliableRDDCheckpointData;
import org.jspecify.annotations.Nullable;

/**
 * Spark's note that an RDD is to be checkpointed, with Hearth's way of doing it.
 *
 * <p>{@code getCheckpointFile} still gives the path that Spark would use, and nothing is stored
 * there: MLlib and GraphX delete it when they are done, though a restarted driver may not be.
 */
final class PendingCheckpoint<T> extends ReliableRDDCheckpointData<T> {
  private static final long serialVersionUID = 1;

  final transient RDD<T> marked;
  final transient CheckpointRequest request;

  /** Whether the job's call was {@code localCheckpoint}. */
  volatile boolean local;

  /** Whether it waits under {@code mode: Lazy}, for rows that cannot change meanwhile. */
  transient volatile boolean deferred;

  /** Whether it stands for the copy of a cache, and for no checkpoint that the job asked for. */
  transient volatile boolean isCopy;

  private final transient CheckpointWriter writer;
  private transient @Nullable CheckpointRDD<T> result;
  private transient boolean working;
  private transient @Nullable FingerprintResult identity;

  /**
   * An earlier attempt's checkpoint of it, whose parts were pruned. The lineage stays meanwhile.
   */
  transient volatile @Nullable StoredCheckpoint hollow;

  PendingCheckpoint(RDD<T> rdd, CheckpointRequest request, CheckpointWriter writer) {
    super(rdd, rdd.elementClassTag());
    this.marked = rdd;
    this.request = request;
    this.writer = writer;
  }

  /** The mark of an RDD that is still to be written or restored. */
  static Optional<PendingCheckpoint<?>> pendingOn(RDD<?> rdd) {
    return rdd.checkpointData().isDefined()
            && rdd.checkpointData().get() instanceof PendingCheckpoint<?> mark
            && !mark.isCheckpointed()
        ? Optional.of(mark)
        : Optional.empty();
  }

  /**
   * Writes or restores it, and cuts the lineage. Other threads wait here; the job that writes it
   * passes. Spark's state changes only afterwards, so a write that failed can be tried again.
   */
  synchronized void settle() {
    if (hollow == null) {
      once(this::restoreOrWrite);
    }
  }

  /** A job needs its records, so a pruned checkpoint will not do. */
  synchronized void revive() {
    StoredCheckpoint pruned = hollow;
    if (pruned != null) {
      once(
          () ->
              writer.read(
                  marked.context(),
                  writer.rewrite(marked, pruned, request.encoding(), requireNonNull(identity)),
                  request.encoding(),
                  marked.elementClassTag(),
                  true));
    }
  }

  private @Nullable CheckpointRDD<T> restoreOrWrite() {
    if (request.identity() != null) {
      return writer.write(marked, request, request.identity());
    }
    FingerprintResult found = writer.identify(marked);
    Optional<StoredCheckpoint> earlier = writer.restore(request.callSite(), found);
    if (earlier.isEmpty()) {
      found.beforeComputing().run();
      return writer.write(marked, request, found);
    } else if (earlier.get().hollow() && found.exact()) {
      identity = found;
      hollow = earlier.get();
      return null;
    }
    return writer.read(
        marked.context(),
        earlier.get(),
        request.encoding(),
        marked.elementClassTag(),
        found.exact());
  }

  /** Has the RDD read these records from now on. */
  synchronized void standIn(CheckpointRDD<T> records) {
    isCopy = true;
    once(() -> records);
  }

  private void once(Supplier<@Nullable CheckpointRDD<T>> work) {
    if (result == null && !working) {
      working = true;
      try {
        result = work.get();
        if (result != null) {
          checkpoint();
        }
      } finally {
        working = false;
      }
    }
  }

  @Override
  public CheckpointRDD<T> doCheckpoint() {
    return requireNonNull(result);
  }
}

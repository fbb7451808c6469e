package dev.hearth.runtime.spark.checkpoint;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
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

  private final transient CheckpointWriter writer;
  private transient @Nullable CheckpointRDD<T> result;
  private transient boolean working;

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
    if (result == null && !working) {
      working = true;
      try {
        result = writer.restoreOrWrite(marked, request);
        checkpoint();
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

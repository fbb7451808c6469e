package dev.hearth.runtime.spark.checkpoint;

import dev.hearth.runtime.checkpoint.CheckpointManifest;
import dev.hearth.runtime.checkpoint.PartReader;
import dev.hearth.runtime.checkpoint.PartWriter;
import dev.hearth.runtime.job.FailureClassifier;
import dev.hearth.runtime.spark.ScalaCollections;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.Partition;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.CheckpointRDD;
import scala.reflect.ClassTag;

/**
 * The task that copies one part between folders, and checks it on the way. It never fails: it gives
 * the new part, or the cause as text.
 */
record CopyPart(PartTable parts, CacheCopies.Place from, CacheCopies.Place to)
    implements scala.Function2<TaskContext, scala.collection.Iterator<Object>, Object>,
        Serializable {

  /** One failure spoils the whole copy, so its other tasks need not wait for a dead store too. */
  private static final Map<String, String> FAILURES = new ConcurrentHashMap<>();

  /** Runs a job of these. */
  List<CheckpointManifest.Part> runOn(SparkContext context) {
    Object[] results =
        (Object[]) context.runJob(new Slots(context, parts.size()), this, ClassTag.AnyRef());
    List<CheckpointManifest.Part> copies = new ArrayList<>();
    for (Object result : results) {
      if (!(result instanceof long[] packed)) {
        throw new UncheckedIOException(new IOException(result.toString()));
      }
      copies.add(PartTable.unpack(copies.size(), packed));
    }
    return copies;
  }

  @Override
  public Object apply(TaskContext task, scala.collection.Iterator<Object> nothing) {
    String failure = FAILURES.get(to.id());
    if (failure != null) {
      return failure;
    }
    CheckpointManifest.Part part = parts.get(task.partitionId());
    try (PartReader reader = new PartReader(from.folder().open(), from.id(), part)) {
      return PartTable.pack(
          PartWriter.write(
              to.folder().open(),
              to.id(),
              task.partitionId(),
              task.taskAttemptId(),
              out -> {
                reader.content().transferTo(out);
                reader.verifyEnd();
                return part.records();
              }));
    } catch (IOException | RuntimeException | LinkageError e) {
      // Spark kills the slower of two attempts, which says nothing of the store.
      task.killTaskIfInterrupted();
      return FAILURES.computeIfAbsent(to.id(), id -> FailureClassifier.rootCause(e));
    }
  }

  /** Empty partitions, one for each task. */
  private static final class Slots extends CheckpointRDD<Object> {
    private static final long serialVersionUID = 1;

    private final int count;

    Slots(SparkContext context, int count) {
      super(context, ClassTag.AnyRef());
      this.count = count;
    }

    @Override
    public Partition[] getPartitions() {
      return StoredCheckpointRDD.numbered(count);
    }

    @Override
    public scala.collection.Iterator<Object> compute(Partition partition, TaskContext task) {
      return ScalaCollections.toSeq(List.of()).iterator();
    }
  }
}

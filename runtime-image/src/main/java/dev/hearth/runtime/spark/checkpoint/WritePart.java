package dev.hearth.runtime.spark.checkpoint;

import dev.hearth.runtime.checkpoint.CheckpointManifest;
import dev.hearth.runtime.checkpoint.PartWriter;
import dev.hearth.runtime.store.CheckpointStore;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import scala.collection.Iterator;
import scala.reflect.ClassTag;

/** The task that writes one partition. Each attempt has a file of its own, so none can race. */
record WritePart<T>(String id, Encoding encoding)
    implements scala.Function2<TaskContext, Iterator<T>, long[]>, Serializable {

  /** Runs a job of these, and gives the part of the attempt that won each partition. */
  List<CheckpointManifest.Part> runOn(RDD<T> rdd) {
    long[][] packed =
        (long[][]) rdd.context().runJob(rdd, this, ClassTag.<long[]>apply(long[].class));
    return IntStream.range(0, packed.length).mapToObj(i -> PartTable.unpack(i, packed[i])).toList();
  }

  @Override
  public long[] apply(TaskContext task, Iterator<T> records) {
    try {
      return PartTable.pack(
          PartWriter.write(
              CheckpointStore.ofThisProcess().own(),
              id,
              task.partitionId(),
              task.taskAttemptId(),
              out -> encoding.write(records, out)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

package dev.hearth.runtime.spark.checkpoint;

import dev.hearth.runtime.checkpoint.StoredCheckpoint;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.apache.spark.InterruptibleIterator;
import org.apache.spark.Partition;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.CheckpointRDD;
import org.apache.spark.util.TaskCompletionListener;
import scala.collection.Iterator;
import scala.reflect.ClassTag;

/** Reads a checkpoint. The driver keeps the checkpoint's parts for as long as this is reachable. */
final class StoredCheckpointRDD<T> extends CheckpointRDD<T> {
  private static final long serialVersionUID = 1;

  /** On the driver: the ids of the checkpoints whose jobs read this, and "" for any other job. */
  final transient Set<String> readers = ConcurrentHashMap.newKeySet();

  final transient StoredCheckpoint stored;
  private final String location;
  private final String checkpointId;
  private final Encoding encoding;
  private final PartTable parts;

  private record Index(int index) implements Partition {}

  StoredCheckpointRDD(
      SparkContext context, StoredCheckpoint stored, Encoding encoding, ClassTag<T> type) {
    super(context, type);
    this.stored = stored;
    this.location = stored.location();
    this.checkpointId = stored.manifest().id();
    this.encoding = encoding.asWrittenIn(stored.manifest());
    this.parts = new PartTable(stored.manifest().parts());
  }

  @Override
  public Partition[] getPartitions() {
    return IntStream.range(0, parts.size()).mapToObj(Index::new).toArray(Partition[]::new);
  }

  /** RDDs made before the checkpoint pass their old partitions, so only the index can be used. */
  @Override
  public Iterator<T> compute(Partition partition, TaskContext task) {
    PartIterator<T> records =
        new PartIterator<>(location, checkpointId, parts.get(partition.index()), encoding);
    task.addTaskCompletionListener((TaskCompletionListener) done -> records.close());
    return new InterruptibleIterator<>(task, records);
  }
}

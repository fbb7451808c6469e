package dev.hearth.runtime.spark.checkpoint;

import dev.hearth.runtime.checkpoint.StoredCheckpoint;
import dev.hearth.runtime.spark.ScalaCollections;
import dev.hearth.runtime.spark.fingerprint.FingerprintResult;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.apache.spark.InterruptibleIterator;
import org.apache.spark.Partition;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.CheckpointRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;
import scala.collection.Iterator;
import scala.reflect.ClassTag;

/** Reads a checkpoint. The driver keeps the checkpoint's parts for as long as this is reachable. */
final class StoredCheckpointRDD<T> extends CheckpointRDD<T> {
  private static final long serialVersionUID = 1;

  /** On the driver: the ids of the checkpoints whose jobs read this, and "" for any other job. */
  final transient Set<String> readers = ConcurrentHashMap.newKeySet();

  transient volatile StoredCheckpoint stored;

  /** For a Dataset's checkpoint whose parts were pruned: how to compute them again. */
  transient volatile @Nullable Origin origin;

  private volatile String location;
  private volatile PartTable parts;
  private final String checkpointId;
  private final Encoding encoding;
  private final int partitions;

  record Origin(Dataset<?> dataset, FingerprintResult identity) {}

  private record Index(int index) implements Partition {}

  StoredCheckpointRDD(
      SparkContext context, StoredCheckpoint stored, Encoding encoding, ClassTag<T> type) {
    super(context, type);
    this.stored = stored;
    this.location = stored.location();
    this.checkpointId = stored.manifest().id();
    this.encoding = encoding.asWrittenIn(stored.manifest());
    this.parts = new PartTable(stored.manifest().parts());
    this.partitions = parts.size();
  }

  /** Its parts have been written again, as many as before or fewer. */
  void revive(StoredCheckpoint again) {
    location = again.location();
    parts = new PartTable(again.manifest().parts());
    stored = again;
    origin = null;
  }

  @Override
  public Partition[] getPartitions() {
    return numbered(partitions);
  }

  static Partition[] numbered(int count) {
    return IntStream.range(0, count).mapToObj(Index::new).toArray(Partition[]::new);
  }

  /** RDDs made before the checkpoint pass their old partitions, so only the index can be used. */
  @Override
  public Iterator<T> compute(Partition partition, TaskContext task) {
    if (partition.index() >= parts.size()) {
      return ScalaCollections.<T>toSeq(List.of()).iterator();
    }
    PartIterator<T> records =
        new PartIterator<>(location, checkpointId, parts.get(partition.index()), encoding);
    task.addTaskCompletionListener((TaskCompletionListener) done -> records.close());
    return new InterruptibleIterator<>(task, records);
  }
}

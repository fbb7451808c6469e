package dev.hearth.runtime.spark.cache;

import dev.hearth.protocol.DatasetReport;
import dev.hearth.protocol.Failure;
import dev.hearth.runtime.cache.BlockReplica;
import dev.hearth.runtime.cache.CacheTracker;
import dev.hearth.runtime.cache.CachedDataset;
import dev.hearth.runtime.cache.PartitionAccess;
import dev.hearth.runtime.job.DriverDiagnostics;
import dev.hearth.runtime.job.ExecutorRegistry;
import dev.hearth.runtime.spark.ScalaCollections;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerApplicationEnd;
import org.apache.spark.scheduler.SparkListenerBlockManagerAdded;
import org.apache.spark.scheduler.SparkListenerBlockManagerRemoved;
import org.apache.spark.scheduler.SparkListenerBlockUpdated;
import org.apache.spark.scheduler.SparkListenerEvent;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerUnpersistRDD;
import org.apache.spark.storage.BlockUpdatedInfo;
import org.apache.spark.storage.RDDBlockId;
import org.apache.spark.storage.StorageLevel;
import scala.Option;

/**
 * Feeds the tracker. Hearth's own events go over Spark's bus too, to stay in order with Spark's.
 */
final class CacheListener extends SparkListener {
  private final CacheTracker tracker;
  private final ExecutorRegistry executors;
  private final DriverDiagnostics diagnostics;
  private final boolean failOnPartialCache;
  private final boolean driverOnly;

  private interface Unlogged extends SparkListenerEvent {
    @Override
    default boolean logEvent() {
      return false;
    }
  }

  record Persisted(int rdd, CachedDataset dataset) implements Unlogged {}

  /** What one task asked of the caches. */
  record Used(List<PartitionAccess> uses) implements Unlogged, Serializable {}

  CacheListener(
      CacheTracker tracker,
      ExecutorRegistry executors,
      DriverDiagnostics diagnostics,
      boolean failOnPartialCache,
      boolean driverOnly) {
    this.driverOnly = driverOnly;
    this.tracker = tracker;
    this.executors = executors;
    this.diagnostics = diagnostics;
    this.failOnPartialCache = failOnPartialCache;
  }

  @Override
  public void onOtherEvent(SparkListenerEvent event) {
    if (event instanceof Persisted persisted) {
      tracker.bind(persisted.dataset(), persisted.rdd());
    } else if (event instanceof Used used) {
      for (PartitionAccess use : used.uses()) {
        tracker.used(use);
        if (use.computation() != null && use.computation().refused()) {
          failIfPartial(use.rdd());
        }
      }
    }
  }

  @Override
  public void onStageSubmitted(SparkListenerStageSubmitted event) {
    ScalaCollections.toList(event.stageInfo().rddInfos())
        .forEach(rdd -> tracker.size(rdd.id(), rdd.numPartitions()));
  }

  @Override
  public void onBlockUpdated(SparkListenerBlockUpdated event) {
    BlockUpdatedInfo update = event.blockUpdatedInfo();
    if (!(update.blockId() instanceof RDDBlockId block)) {
      return;
    }
    String executor = update.blockManagerId().executorId();
    StorageLevel level = update.storageLevel();
    if (!level.isValid()) {
      tracker.evicted(block.rddId(), block.splitIndex(), executor);
      failIfPartial(block.rddId());
      return;
    }
    // A block that has just left memory for the disk comes with the size that it had there.
    long memory = level.useMemory() ? update.memSize() : 0;
    tracker.stored(
        block.rddId(),
        block.splitIndex(),
        new BlockReplica(
            executor,
            executors.nodeOfExecutor(executor),
            level.useOffHeap() ? 0 : memory,
            level.useOffHeap() ? memory : 0,
            level.useDisk() ? update.diskSize() : 0));
  }

  @Override
  public void onUnpersistRDD(SparkListenerUnpersistRDD event) {
    tracker.unpersisted(event.rddId());
  }

  @Override
  public void onBlockManagerAdded(SparkListenerBlockManagerAdded event) {
    if (driverOnly || !event.blockManagerId().isDriver()) {
      tracker.executorAdded(
          event.blockManagerId().executorId(),
          bytes(event.maxOnHeapMem()),
          bytes(event.maxOffHeapMem()));
    }
  }

  @Override
  public void onBlockManagerRemoved(SparkListenerBlockManagerRemoved event) {
    tracker.executorLost(event.blockManagerId().executorId());
  }

  @Override
  public void onApplicationEnd(SparkListenerApplicationEnd event) {
    tracker.end();
  }

  private void failIfPartial(int rdd) {
    if (failOnPartialCache && diagnostics.failure() == null) {
      tracker
          .reportOn(rdd)
          .filter(DatasetReport::doesNotFit)
          .ifPresent(
              dataset ->
                  diagnostics.abort(
                      new Failure(
                          Failure.Kind.PARTIAL_CACHE,
                          dataset.name() + " (" + dataset.callSite() + ") does not fit in memory",
                          dataset.name())));
    }
  }

  private static long bytes(Option<Object> size) {
    return size.isDefined() ? (Long) size.get() : 0;
  }
}

package dev.hearth.runtime.cache;

import dev.hearth.protocol.DatasetReport;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The history of one cached dataset, summed up on demand. The tracker's lock guards it. */
public final class CachedDataset {
  private final Map<Integer, PartitionHistory> histories = new HashMap<>();
  private DatasetIdentity identity;
  private int partitions;
  private long recomputeNanos;
  private boolean released;
  private boolean executorLost;
  private @Nullable DatasetReport summary;

  /** When it got its RDD and when it was last read, as counts of the tracker's events. */
  long boundAt;

  long usedAt;

  CachedDataset(DatasetIdentity identity) {
    this.identity = identity;
  }

  void identify(DatasetIdentity newIdentity) {
    identity = newIdentity;
    summary = null;
  }

  void size(int partitionCount) {
    if (partitions != partitionCount) {
      partitions = partitionCount;
      summary = null;
    }
  }

  void release() {
    released = true;
    summary = null;
  }

  boolean released() {
    return released;
  }

  PartitionHistory change(int partition) {
    summary = null;
    return histories.computeIfAbsent(partition, p -> new PartitionHistory());
  }

  void use(PartitionAccess use) {
    PartitionHistory history = change(use.partition());
    history.reads++;
    PartitionAccess.Computation computation = use.computation();
    if (computation != null) {
      boolean readsCopy = identity.pool() != null && identity.pool().hasCopy();
      if (history.computations == 0 || !readsCopy) {
        recomputeNanos += history.computations++ > 0 ? computation.nanos() : 0;
      }
      history.records = Math.max(history.records, computation.records());
      history.sampledBytes = Math.max(history.sampledBytes, computation.sampledBytes());
      history.wantedRoom |= computation.refused();
    }
  }

  void loseExecutor(String executor) {
    summary = null;
    histories.values().forEach(history -> executorLost |= history.lose(executor));
  }

  /** A partition found no room while an executor was missing. */
  void lackedExecutor() {
    summary = null;
    executorLost = true;
  }

  DatasetReport report() {
    if (summary == null) {
      summary = summarize();
    }
    return summary;
  }

  private DatasetReport summarize() {
    List<PartitionHistory> cached =
        histories.values().stream().filter(PartitionHistory::cached).toList();
    List<BlockReplica> copies =
        cached.stream().flatMap(history -> history.copies().stream()).toList();
    long[] sizes = sizes();
    return new DatasetReport(
        identity.name(),
        identity.callSite(),
        identity.requestedLevel(),
        identity.level(),
        identity.rule(),
        identity.auto(),
        Math.max(partitions, histories.size()),
        count(PartitionHistory::computed),
        cached.size(),
        count(history -> history.wantedRoom && !history.cached()),
        count(history -> history.evicted),
        count(history -> history.lost),
        histories.values().stream()
            .mapToLong(history -> Math.max(0, history.computations - 1))
            .sum(),
        TimeUnit.NANOSECONDS.toMillis(recomputeNanos),
        identity.wantedReplicas(),
        cached.stream().mapToInt(history -> history.copies().size()).min().orElse(0),
        cached.stream().mapToInt(CachedDataset::nodes).min().orElse(0),
        copies.stream().mapToLong(BlockReplica::heap).sum(),
        copies.stream().mapToLong(BlockReplica::offHeap).sum(),
        copies.stream().mapToLong(BlockReplica::disk).sum(),
        Arrays.stream(sizes).sum() * identity.wantedReplicas(),
        histories.values().stream().mapToInt(history -> history.reads).max().orElse(0),
        sizes.length == 0 ? 0 : sizes[sizes.length - 1],
        sizes.length == 0 ? 0 : sizes[sizes.length / 2],
        released,
        executorLost,
        identity.indirect(),
        identity.notApplied(),
        identity.pool());
  }

  /**
   * In rising order. One that was never held is sized by its records, at the rate of the others.
   */
  private long[] sizes() {
    List<PartitionHistory> measured =
        histories.values().stream()
            .filter(history -> history.bytes > 0 && history.records > 0)
            .toList();
    double perRecord =
        measured.stream().mapToLong(history -> history.bytes).sum()
            / (double) Math.max(1, measured.stream().mapToLong(history -> history.records).sum());
    return histories.values().stream()
        .filter(PartitionHistory::computed)
        .mapToLong(
            history ->
                history.bytes > 0
                    ? history.bytes
                    : perRecord > 0 ? (long) (history.records * perRecord) : history.sampledBytes)
        .sorted()
        .toArray();
  }

  private static int nodes(PartitionHistory history) {
    return (int) history.copies().stream().map(BlockReplica::node).distinct().count();
  }

  private int count(Predicate<PartitionHistory> test) {
    return (int) histories.values().stream().filter(test).count();
  }
}

package dev.hearth.runtime.cache;

import dev.hearth.protocol.CacheReport;
import dev.hearth.protocol.DatasetReport;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Every cached dataset of a job. Its memory follows what is cached now: a released dataset shrinks
 * to a line in the totals.
 */
public final class CacheTracker {
  /** Past this many datasets at once, the oldest stay governed, and their figures stand still. */
  static final int MAX_FOLLOWED = 20_000;

  /**
   * A task's message can arrive after its dataset's release, so the latest few are still followed.
   */
  private static final int MAX_RELEASED = 16;

  private final Map<CachedDataset, Integer> followed = new LinkedHashMap<>();
  private final Map<Integer, CachedDataset> byRdd = new HashMap<>();
  private final Deque<CachedDataset> released = new ArrayDeque<>();
  private final CacheTotals closed = new CacheTotals();
  private final Map<String, Capacity> capacities = new HashMap<>();
  private final Map<String, Long> mostUsed = new HashMap<>();
  private long heapUsed;
  private long offHeapUsed;
  private long diskUsed;
  private long events;
  private int mostExecutors;
  private boolean ended;

  private record Capacity(long heap, long offHeap) {}

  public synchronized CachedDataset open(DatasetIdentity identity) {
    CachedDataset dataset = new CachedDataset(identity);
    followed.put(dataset, -1);
    if (followed.size() > MAX_FOLLOWED) {
      close(followed.keySet().iterator().next());
    }
    return dataset;
  }

  public synchronized void identify(CachedDataset dataset, DatasetIdentity identity) {
    dataset.identify(identity);
  }

  /** From now on, events of this RDD are events of this dataset. */
  public synchronized void bind(CachedDataset dataset, int rdd) {
    if (followed.replace(dataset, rdd) != null) {
      byRdd.put(rdd, dataset);
      dataset.boundAt = ++events;
    }
  }

  public synchronized void size(int rdd, int partitions) {
    ifHeld(rdd, dataset -> dataset.size(partitions));
  }

  public synchronized void used(PartitionAccess use) {
    CachedDataset dataset = byRdd.get(use.rdd());
    if (dataset != null) {
      dataset.use(use);
      dataset.usedAt = ++events;
      if (use.computation() != null && use.computation().refused()) {
        noteShortage(dataset);
      }
    }
  }

  public synchronized void stored(int rdd, int partition, BlockReplica copy) {
    change(rdd, partition, history -> history.store(copy));
  }

  public synchronized void evicted(int rdd, int partition, String executor) {
    change(rdd, partition, history -> history.evict(executor));
    ifHeld(rdd, this::noteShortage);
  }

  public synchronized void unpersisted(int rdd) {
    ifHeld(rdd, this::release);
  }

  /** A new SparkContext has nothing cached, and numbers its RDDs from 0 again. */
  public synchronized void start() {
    held().toList().forEach(this::release);
    byRdd.clear();
    capacities.clear();
    mostExecutors = 0;
    ended = false;
  }

  public synchronized void executorAdded(String executor, long heap, long offHeap) {
    capacities.put(executor, new Capacity(heap, offHeap));
    mostExecutors = Math.max(mostExecutors, capacities.size());
  }

  public synchronized void executorLost(String executor) {
    if (!ended && capacities.remove(executor) != null) {
      for (CachedDataset dataset : held().toList()) {
        count(dataset.report(), -1);
        dataset.loseExecutor(executor);
        count(dataset.report(), 1);
      }
    }
  }

  /** The SparkContext is stopping: the executors that now go take nothing that the job misses. */
  public synchronized void end() {
    ended = true;
  }

  /** Storage memory on the heap that no cached partition takes. */
  public synchronized long freeHeap() {
    return capacities.values().stream().mapToLong(Capacity::heap).sum() - heapUsed;
  }

  public synchronized Optional<DatasetReport> reportOn(int rdd) {
    return Optional.ofNullable(byRdd.get(rdd)).map(CachedDataset::report);
  }

  public synchronized DatasetReport report(CachedDataset dataset) {
    return dataset.report();
  }

  public synchronized CacheReport report(
      List<Integer> unmatchedRules, List<CacheReport.Repeated> repeated) {
    CacheTotals totals = closed.copy();
    followed.keySet().forEach(dataset -> totals.add(dataset.report()));
    return new CacheReport(
        List.copyOf(totals.listed),
        totals.datasets,
        totals.troubled,
        totals.computed,
        totals.cached,
        capacities.values().stream().mapToLong(Capacity::heap).sum(),
        ended ? mostUsed.getOrDefault("heap", 0L) : heapUsed,
        capacities.values().stream().mapToLong(Capacity::offHeap).sum(),
        ended ? mostUsed.getOrDefault("offHeap", 0L) : offHeapUsed,
        ended ? mostUsed.getOrDefault("disk", 0L) : diskUsed,
        unmatchedRules,
        repeated,
        UnreleasedCaches.among(held()));
  }

  private void noteShortage(CachedDataset dataset) {
    if (capacities.size() < mostExecutors) {
      dataset.lackedExecutor();
    }
  }

  private Stream<CachedDataset> held() {
    return byRdd.values().stream().filter(dataset -> !dataset.released());
  }

  private void ifHeld(int rdd, Consumer<CachedDataset> action) {
    CachedDataset dataset = byRdd.get(rdd);
    if (dataset != null && !dataset.released()) {
      action.accept(dataset);
    }
  }

  private void change(int rdd, int partition, Consumer<PartitionHistory> change) {
    ifHeld(
        rdd,
        dataset -> {
          PartitionHistory history = dataset.change(partition);
          history.copies().forEach(copy -> count(-copy.heap(), -copy.offHeap(), -copy.disk()));
          change.accept(history);
          history.copies().forEach(copy -> count(copy.heap(), copy.offHeap(), copy.disk()));
        });
  }

  private void release(CachedDataset dataset) {
    count(dataset.report(), -1);
    dataset.release();
    released.add(dataset);
    if (released.size() > MAX_RELEASED) {
      close(released.remove());
    }
  }

  private void close(CachedDataset dataset) {
    Integer rdd = followed.remove(dataset);
    if (rdd != null) {
      byRdd.remove(rdd, dataset);
      closed.add(dataset.report());
      if (!dataset.released()) {
        count(dataset.report(), -1);
      }
    }
  }

  private void count(DatasetReport report, int sign) {
    count(sign * report.heapBytes(), sign * report.offHeapBytes(), sign * report.diskBytes());
  }

  private void count(long heap, long offHeap, long disk) {
    heapUsed += heap;
    offHeapUsed += offHeap;
    diskUsed += disk;
    mostUsed.merge("heap", heapUsed, Math::max);
    mostUsed.merge("offHeap", offHeapUsed, Math::max);
    mostUsed.merge("disk", diskUsed, Math::max);
  }
}

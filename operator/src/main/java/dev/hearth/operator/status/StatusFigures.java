package dev.hearth.operator.status;

import dev.hearth.api.CacheStatus;
import dev.hearth.api.CheckpointStatus;
import dev.hearth.api.MemoryStatus;
import dev.hearth.api.ResumeStatus;
import dev.hearth.operator.plan.Memory;
import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.plan.Size;
import dev.hearth.protocol.CacheReport;
import dev.hearth.protocol.CheckpointReport;
import dev.hearth.protocol.DatasetReport;
import dev.hearth.protocol.MemoryReport;
import dev.hearth.protocol.PoolUse;
import dev.hearth.protocol.ResumeReport;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The figures of status. */
public final class StatusFigures {
  private static final MemoryReport.Peaks UNMEASURED = MemoryReport.Peaks.NONE;

  private StatusFigures() {}

  public static MemoryStatus memory(Plan plan, @Nullable MemoryReport peaks) {
    if (plan.driverOnly()) {
      return new MemoryStatus(
          split(
              plan.driver().memory(),
              peaks == null ? UNMEASURED : peaks.driver().max(peaks.executor())),
          null);
    }
    return new MemoryStatus(
        split(plan.driver().memory(), peaks == null ? UNMEASURED : peaks.driver()),
        split(plan.executor().memory(), peaks == null ? UNMEASURED : peaks.executor()));
  }

  public static CacheStatus cache(CacheReport cache) {
    long computed = cache.computedPartitions();
    return new CacheStatus(
        computed == 0 ? null : Math.min(100, 100 * cache.cachedPartitions() / computed) + "%",
        Size.about(cache.capacity()),
        Size.about(cache.used()),
        unlessZero(cache.offHeapCapacity()),
        cache.offHeapCapacity() == 0 ? null : Size.about(cache.offHeapUsed()),
        unlessZero(cache.diskUsed()),
        cache.datasetCount(),
        cache.datasets().stream().map(StatusFigures::dataset).toList());
  }

  public static CheckpointStatus checkpoints(String location, CheckpointReport report) {
    return new CheckpointStatus(
        location,
        CheckpointStatus.State.IN_USE,
        null,
        report.written(),
        report.restored(),
        report.pruned(),
        Size.about(report.bytes()),
        report.restored() == 0 ? null : Phrases.time(report.savedMillis()),
        report.notRestored().stream()
            .map(missed -> missed.callSite() + ": " + missed.reason())
            .toList(),
        resume(report.resume()));
  }

  private static @Nullable ResumeStatus resume(ResumeReport report) {
    return report.equals(ResumeReport.NONE)
        ? null
        : new ResumeStatus(
            report.skippedWrites(),
            report.replayedActions(),
            report.restoredCaches(),
            report.storedCaches(),
            report.skippedWrites() + report.replayedActions() == 0
                ? null
                : Phrases.time(report.savedMillis()),
            lines(report.skipped()),
            lines(report.redone()));
  }

  private static List<String> lines(List<ResumeReport.Note> notes) {
    return notes.stream().map(note -> note.callSite() + ": " + note.text()).toList();
  }

  private static MemoryStatus.Split split(Memory memory, MemoryReport.Peaks peaks) {
    return new MemoryStatus.Split(
        memory.pod().toString(),
        memory.heap().toString(),
        unlessZero(memory.offHeap().bytes()),
        unlessZero(memory.python().bytes()),
        memory.overhead().toString(),
        unlessZero(peaks.heap()),
        unlessZero(peaks.offHeap()),
        unlessZero(peaks.container()));
  }

  private static CacheStatus.Dataset dataset(DatasetReport dataset) {
    long median = dataset.medianPartitionBytes();
    return new CacheStatus.Dataset(
        dataset.name(),
        dataset.callSite(),
        dataset.requestedLevel(),
        dataset.level(),
        dataset.partitions(),
        dataset.cachedPartitions(),
        dataset.evictedPartitions(),
        dataset.lostPartitions(),
        dataset.recomputedPartitions(),
        Phrases.time(dataset.recomputeMillis()),
        dataset.replicas(),
        Size.about(dataset.heapBytes()),
        Size.about(dataset.offHeapBytes()),
        Size.about(dataset.diskBytes()),
        dataset.reads(),
        median == 0
            ? null
            : String.format(
                Locale.ROOT, "%.1fx", (double) dataset.largestPartitionBytes() / median),
        dataset.pool() == null ? null : pooled(dataset.pool()));
  }

  private static CacheStatus.Pooled pooled(PoolUse use) {
    return new CacheStatus.Pooled(
        use.hits(),
        use.hits() == 0 ? null : Phrases.time(use.savedMillis()),
        use.stored(),
        use.problem());
  }

  private static @Nullable String unlessZero(long bytes) {
    return bytes == 0 ? null : Size.about(bytes);
  }
}

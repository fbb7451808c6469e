package dev.hearth.operator.status;

import dev.hearth.operator.plan.Plan;
import dev.hearth.protocol.DatasetReport;
import dev.hearth.protocol.Level;
import dev.hearth.protocol.Report;
import java.util.Optional;

/** Says why a dataset is troubled, and what would mend it. */
public record CacheHealth(Plan plan, Report report) {
  /** The part of every heap that Spark sets aside before it shares out the rest. */
  public static final long RESERVED_HEAP = 300L << 20;

  /** The trouble of the first troubled dataset; empty when the cache is healthy. */
  public Optional<StatusReason> trouble() {
    int others = report.cache().troubled() - 1;
    String more =
        others > 0 ? " " + Phrases.count(others, "other dataset") + " also had trouble." : "";
    return report.cache().datasets().stream()
        .filter(DatasetReport::troubled)
        .findFirst()
        .map(
            dataset ->
                new StatusReason(
                    dataset.doesNotFit() ? Reason.DOES_NOT_FIT : Reason.MISSING_REPLICAS,
                    explain(dataset) + more));
  }

  public String explain(DatasetReport dataset) {
    return Phrases.subject(dataset)
        + ": "
        + (dataset.doesNotFit() ? doesNotFit(dataset) : lacksCopies(dataset));
  }

  /** The field that decides this dataset's level. */
  public String levelField(DatasetReport dataset) {
    Integer rule = dataset.rule();
    return rule == null ? "persistence.level" : "persistence.rules[" + rule + "].level";
  }

  /** The share of the heap, after Spark's reserve, that can hold cached blocks. */
  public double storageShare() {
    String given = plan.spark().values().getOrDefault("spark.memory.fraction", "");
    return given.matches("0?\\.[0-9]*[1-9][0-9]*") ? Double.parseDouble(given) : 0.6;
  }

  private String doesNotFit(DatasetReport dataset) {
    long recomputed = dataset.recomputedPartitions();
    String cost =
        Phrases.count(recomputed, "time") + ", costing " + Phrases.time(dataset.recomputeMillis());
    String fact =
        dataset.unfitPartitions() == 0
            ? "%d of %d partitions were pushed out of memory and recomputed %s"
                .formatted(dataset.evictedPartitions(), dataset.partitions(), cost)
            : "%d of %d partitions are cached; %d %s not fit in memory and %s"
                .formatted(
                    dataset.cachedPartitions(),
                    dataset.partitions(),
                    dataset.unfitPartitions(),
                    dataset.unfitPartitions() == 1 ? "does" : "do",
                    recomputed == 0
                        ? "will be recomputed on each pass"
                        : (dataset.unfitPartitions() == 1 ? "was" : "were")
                            + " recomputed "
                            + cost);
    Level spills =
        dataset.wantedReplicas() > 1 ? Level.MEMORY_AND_DISK_SER_2 : Level.MEMORY_AND_DISK_SER;
    return "%s. Set %s to %s, or %s."
        .formatted(
            fact, levelField(dataset), spills, plan.executor().editForHeap(heapToHold(dataset)));
  }

  private long heapToHold(DatasetReport dataset) {
    long everything = dataset.neededBytes();
    for (DatasetReport other : report.cache().datasets()) {
      if (!other.equals(dataset) && !other.released()) {
        everything += other.doesNotFit() ? other.neededBytes() : other.heapBytes();
      }
    }
    // What filled the cache may since have been released, or not be among the ten reported.
    long missing = Math.max(0, dataset.neededBytes() - dataset.heapBytes());
    everything = Math.max(everything, report.cache().used() + missing);
    long partition =
        Math.max(
            dataset.largestPartitionBytes(),
            dataset.neededBytes()
                / Math.max(1, (long) dataset.computedPartitions() * dataset.wantedReplicas()));
    // Partitions fall unevenly, and Spark reserves half as much again while it unrolls one.
    long each =
        Math.max(everything / plan.mostWorkers() * 5 / 4 + partition / 2, partition * 3 / 2);
    long heap = (long) Math.min(0x1p50, each / storageShare()) + RESERVED_HEAP;
    return Math.max(heap, plan.executor().memory().heap().bytes() * 5 / 4);
  }

  private String lacksCopies(DatasetReport dataset) {
    String fact =
        "%s asks for %d copies, and some partitions have only %d. "
            .formatted(dataset.level(), dataset.wantedReplicas(), dataset.replicas());
    if (plan.executors() < dataset.wantedReplicas()) {
      return fact
          + "Set "
          + plan.spec().executors().countField()
          + " to "
          + dataset.wantedReplicas()
          + ".";
    }
    if (dataset.level().startsWith("MEMORY_ONLY")) {
      return fact
          + "An executor was lost or late, or had no room. Set %s to %s, or %s."
              .formatted(
                  levelField(dataset),
                  Level.MEMORY_AND_DISK_SER_2,
                  plan.executor().editForHeap(heapToHold(dataset)));
    }
    return fact
        + "An executor was lost or late. Set "
        + plan.spec().executors().countField()
        + " to "
        + (plan.executors() + 1)
        + ", so that there is one to spare.";
  }
}

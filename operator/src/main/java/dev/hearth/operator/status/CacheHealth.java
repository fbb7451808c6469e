package dev.hearth.operator.status;

import dev.hearth.operator.plan.Plan;
import dev.hearth.protocol.CachePolicy;
import dev.hearth.protocol.CacheReport;
import dev.hearth.protocol.DatasetReport;
import dev.hearth.protocol.Level;
import dev.hearth.protocol.Report;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Says why a dataset is troubled, and what would mend it. */
public record CacheHealth(Plan plan, Report report) {
  /** The part of every heap that Spark sets aside before it shares out the rest. */
  public static final long RESERVED_HEAP = 300L << 20;

  /** A loop rightly holds its last few rounds, and a few megabytes do no harm. */
  private static final int PILE_DATASETS = 4;

  private static final long PILE_BYTES = 32L << 20;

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

  /** What is wrong with a troubled dataset, and its remedy if it has one. */
  public String explain(DatasetReport dataset) {
    return Phrases.subject(dataset)
        + ": "
        + (dataset.doesNotFit() ? doesNotFit(dataset) : lacksCopies(dataset))
        + remedy(dataset).map(remedy -> " " + remedy).orElse("");
  }

  /** Empty when nothing that the user could change would have helped. */
  public Optional<String> remedy(DatasetReport dataset) {
    String count = plan.spec().executors().countField();
    if (!dataset.doesNotFit() && plan.executors() < dataset.wantedReplicas()) {
      return Optional.of("Set %s to %d.".formatted(count, dataset.wantedReplicas()));
    }
    if (!dataset.doesNotFit() && (lostExecutor(dataset) || hasDisk(dataset))) {
      return plan.executors() > dataset.wantedReplicas()
          ? Optional.empty()
          : Optional.of(
              "Set %s to %d, so that there is one to spare."
                  .formatted(count, plan.executors() + 1));
    }
    if (isInPile(dataset)) {
      return Optional.of("That line's earlier datasets take its room: call unpersist() on them.");
    }
    List<String> edits = new ArrayList<>();
    // A policy that has the disk already was not applied, so another would change nothing.
    if (!hasDisk(dataset) && (dataset.auto() || !policyLevel(dataset).usesDisk())) {
      Level spills =
          dataset.wantedReplicas() > 1 ? Level.MEMORY_AND_DISK_SER_2 : Level.MEMORY_AND_DISK_SER;
      edits.add(levelField(dataset) + " to " + spills);
    }
    if (!onlyLackedExecutor(dataset)) {
      edits.add(plan.executor().editForHeap(heapToHold(dataset)));
    }
    return edits.isEmpty()
        ? Optional.empty()
        : Optional.of("Set " + String.join(", or ", edits) + ".");
  }

  /** The lines whose caches pile up unreleased. */
  public List<CacheReport.Unreleased> piles() {
    return report.cache().unreleased().stream()
        .filter(line -> line.datasets() >= PILE_DATASETS && line.bytes() >= PILE_BYTES)
        .toList();
  }

  public boolean isInPile(DatasetReport dataset) {
    return piles().stream().anyMatch(line -> line.callSite().equals(dataset.callSite()));
  }

  /** The rule that governs a dataset. */
  public Optional<CachePolicy.Rule> rule(DatasetReport dataset) {
    List<CachePolicy.Rule> rules = plan.persistence().rules();
    return Optional.ofNullable(dataset.rule()).filter(i -> i < rules.size()).map(rules::get);
  }

  /** The level that the manifest gives a dataset. */
  public Level policyLevel(DatasetReport dataset) {
    return rule(dataset).map(CachePolicy.Rule::level).orElse(plan.persistence().level());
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
    return fact + (onlyLackedExecutor(dataset) ? ", because an executor was lost." : ".");
  }

  private static boolean hasDisk(DatasetReport dataset) {
    return dataset.level().toUpperCase(Locale.ROOT).contains("DISK")
        || dataset.level().equals(Level.OFF_HEAP.name());
  }

  /** The runtime of release 0.1.0 reports only the partitions that lost their last copy. */
  private static boolean lostExecutor(DatasetReport dataset) {
    return dataset.executorLost() || dataset.lostPartitions() > 0;
  }

  /** Whether all of the job's executors together have the room. */
  private boolean onlyLackedExecutor(DatasetReport dataset) {
    double room = (plan.executor().memory().heap().bytes() - RESERVED_HEAP) * storageShare();
    return lostExecutor(dataset) && bytesToHold(dataset) <= room * plan.mostWorkers();
  }

  /** All of this dataset, and what is cached beside it. */
  private long bytesToHold(DatasetReport dataset) {
    long everything = dataset.neededBytes();
    for (DatasetReport other : report.cache().datasets()) {
      if (!other.equals(dataset) && !other.released()) {
        everything += other.doesNotFit() ? other.neededBytes() : other.heapBytes();
      }
    }
    // What filled the cache may since have been released, or not be among the ten reported.
    long missing = Math.max(0, dataset.neededBytes() - dataset.heapBytes());
    return Math.max(everything, report.cache().used() + missing);
  }

  private long heapToHold(DatasetReport dataset) {
    long partition =
        Math.max(
            dataset.largestPartitionBytes(),
            dataset.neededBytes()
                / Math.max(1, (long) dataset.computedPartitions() * dataset.wantedReplicas()));
    // Partitions fall unevenly, and Spark reserves half as much again while it unrolls one.
    long each =
        Math.max(
            bytesToHold(dataset) / plan.mostWorkers() * 5 / 4 + partition / 2, partition * 3 / 2);
    long heap = (long) Math.min(0x1p50, each / storageShare()) + RESERVED_HEAP;
    return Math.max(heap, plan.executor().memory().heap().bytes() * 5 / 4);
  }

  private String lacksCopies(DatasetReport dataset) {
    String fact =
        "%s asks for %d copies, and some partitions have only %d."
            .formatted(dataset.level(), dataset.wantedReplicas(), dataset.replicas());
    if (plan.executors() < dataset.wantedReplicas()) {
      return fact;
    }
    if (lostExecutor(dataset)) {
      return fact + " An executor was lost.";
    }
    return fact
        + (hasDisk(dataset) ? " An executor was late." : " An executor was late, or had no room.");
  }
}

package dev.hearth.operator.status;

import dev.hearth.operator.plan.Plan;
import dev.hearth.protocol.DatasetReport;
import dev.hearth.protocol.Level;
import dev.hearth.protocol.Report;
import java.util.Optional;
import java.util.stream.Stream;

/** Says what was cached on executors that are gone, and what computing it again has cost. */
public record CacheLosses(Plan plan, Report report) {

  /** A sentence for each dataset that suffered. One that is troubled too is explained as such. */
  public Stream<String> sentences() {
    return report.cache().datasets().stream()
        .filter(dataset -> dataset.lostPartitions() > 0 && !dataset.troubled())
        .filter(dataset -> dataset.pool() == null || !dataset.pool().hasCopy())
        .filter(dataset -> dataset.recomputedPartitions() > 0 || missing(dataset))
        .map(this::sentence);
  }

  public Optional<StatusReason> first() {
    return sentences().findFirst().map(sentence -> new StatusReason(Reason.CACHE_LOST, sentence));
  }

  private boolean missing(DatasetReport dataset) {
    return !dataset.released()
        && report.stage() != Report.Stage.FINISHED
        && dataset.cachedPartitions() < dataset.computedPartitions();
  }

  private String sentence(DatasetReport dataset) {
    String cost =
        dataset.recomputedPartitions() == 0
            ? "Spark computes them again when they are next read."
            : "%s cost %s."
                .formatted(
                    Phrases.count(dataset.recomputedPartitions(), "recomputation"),
                    Phrases.time(dataset.recomputeMillis()));
    String remedy =
        dataset.wantedReplicas() > 1 || dataset.indirect()
            ? ""
            : " To keep a second copy, set %s to %s%s."
                .formatted(
                    new CacheHealth(plan, report).levelField(dataset),
                    Level.MEMORY_AND_DISK_SER_2,
                    plan.executors() < 2
                        ? " and " + plan.spec().executors().countField() + " to 2"
                        : "");
    return "%s: %d of %d partitions were lost with an executor. %s%s"
        .formatted(
            Phrases.subject(dataset), dataset.lostPartitions(), dataset.partitions(), cost, remedy);
  }
}

package dev.hearth.operator.advice;

import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.status.CacheLosses;
import dev.hearth.operator.status.Phrases;
import dev.hearth.operator.status.ReportSanitizer;
import dev.hearth.operator.status.StatusReason;
import dev.hearth.operator.status.StreamHealth;
import dev.hearth.protocol.Report;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The sentences of {@code status.advice}, the most pressing first. */
public final class Advice {
  /** With the limits of {@link ReportSanitizer}, this keeps status under 32 KiB. */
  private static final int BUDGET = 10 * 1024;

  private Advice() {}

  /**
   * Words the advice.
   *
   * @param over whether the job ran to its end, so that what it has not done it never will
   */
  public static List<String> of(Plan plan, Report report, boolean over) {
    CacheAdvice cache = new CacheAdvice(plan, report, over);
    MemoryAdvice memory = new MemoryAdvice(plan, report, over);
    List<String> all =
        Stream.of(
                new StreamHealth(plan, report).troubles().map(StatusReason::message).limit(3),
                Stream.of(Plan.RESUME_IGNORED)
                    .filter(
                        unused -> plan.spec().checkpoint().resume() != plan.checkpoint().resume()),
                cache.unreleased(),
                cache.troubles(),
                new CacheLosses(plan, report).sentences().limit(2),
                unshared(plan, report),
                memory.growth(),
                memory.largeResult(),
                cache.needsOfLevels(),
                new SettingsAdvice(plan, report).overridden(),
                Stream.ofNullable(report.lentJvm()).map(Advice::lentJvm),
                cache.keptLevels(),
                cache.unmatchedRules(),
                cache.waste(),
                memory.unused(),
                cache.changedLevels())
            .flatMap(advice -> advice)
            .distinct()
            .toList();
    List<String> kept = new ArrayList<>();
    int room = BUDGET;
    for (String sentence : all) {
      if (Phrases.storedSize(sentence) > room) {
        break;
      }
      kept.add(sentence);
      room -= Phrases.storedSize(sentence) + 3;
    }
    return kept;
  }

  private static Stream<String> unshared(Plan plan, Report report) {
    if (plan.pool() != null && report.protocolVersion() < Report.POOL_VERSION) {
      return Stream.of(
          "The Hearth runtime in this image is too old for pool: true, so nothing is shared. Use the image of this release.");
    }
    return report.cache().datasets().stream()
        .flatMap(
            dataset ->
                Stream.ofNullable(dataset.pool() == null ? null : dataset.pool().problem())
                    .map(
                        why ->
                            "%s is not shared, because %s."
                                .formatted(Phrases.subject(dataset), why)))
        .limit(3);
  }

  private static String lentJvm(Report.LentJvm jvm) {
    return "The image has %s, so the job runs on Java %s, lent by Hearth's image. To use the image's own, set image to one with Java 17 or later."
        .formatted(
            jvm.imageVersion().equals(Report.LentJvm.NONE)
                ? "no java on its path"
                : "Java " + jvm.imageVersion(),
            jvm.version());
  }
}

package dev.hearth.operator.advice;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.api.OwnedSettings;
import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.status.Phrases;
import dev.hearth.operator.status.ReportSanitizer;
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
                cache.troubles(),
                memory.growth(),
                memory.largeResult(),
                cache.needsOfLevels(),
                report.overridden().stream().map(Advice::overridden),
                Stream.ofNullable(report.lentJvm()).map(Advice::lentJvm),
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

  private static String lentJvm(Report.LentJvm jvm) {
    return "The image has %s, so the job runs on Java %s, lent by Hearth's image. To use the image's own, set image to one with Java 17 or later."
        .formatted(
            jvm.imageVersion().equals(Report.LentJvm.NONE)
                ? "no java on its path"
                : "Java " + jvm.imageVersion(),
            jvm.version());
  }

  private static String overridden(Report.Overridden setting) {
    if (setting.setting().equals(Report.Overridden.CHECKPOINT_DIR)) {
      return "The code calls setCheckpointDir(\"%s\"), which is overridden: checkpoints go to status.checkpoints.location. To move them, use checkpoint.storage."
          .formatted(setting.coded());
    }
    if (setting.setting().equals("spark.master")) {
      return "The code sets spark.master to %s, which is overridden: the job runs on its executors. To change how many, use executors.count."
          .formatted(setting.coded());
    }
    return "The code sets %s to %s, which is overridden: it is %s. To change that, %s."
        .formatted(
            setting.setting(),
            setting.coded(),
            requireNonNullElse(setting.applied(), "unset"),
            OwnedSettings.remedy(setting.setting()).orElse("use sparkConf"));
  }
}

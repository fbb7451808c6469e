package dev.hearth.operator.advice;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.api.OwnedSettings;
import dev.hearth.operator.plan.InvalidSpecException;
import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.plan.Size;
import dev.hearth.protocol.Report;
import java.util.stream.Stream;

/** Advice on the settings that the job's code gives and the manifest overrides. */
record SettingsAdvice(Plan plan, Report report) {
  private static final String MASTER = "spark.master";

  Stream<String> overridden() {
    return report.overridden().stream().filter(this::differs).map(this::sentence);
  }

  /** Whether the code gets something else than it asked for, and not only another spelling. */
  private boolean differs(Report.Overridden setting) {
    if (setting.setting().equals(MASTER)) {
      return !(plan.driverOnly() && setting.coded().startsWith("local"));
    }
    try {
      return setting.applied() == null
          || !Size.parse(setting.setting(), setting.coded())
              .equals(Size.parse(setting.setting(), setting.applied()));
    } catch (InvalidSpecException notSizes) {
      return true;
    }
  }

  private String sentence(Report.Overridden setting) {
    if (setting.setting().startsWith(Report.Overridden.NOT_APPLIED)) {
      return "%s is not applied, because the JVMs start from the manifest alone. Move it to env, javaOptions or sparkConf."
          .formatted(setting.setting().substring(Report.Overridden.NOT_APPLIED.length()));
    }
    if (setting.setting().equals(Report.Overridden.CHECKPOINT_DIR)) {
      return "The code calls setCheckpointDir(\"%s\"), which is overridden: checkpoints go to status.checkpoints.location. To move them, use checkpoint.storage."
          .formatted(setting.coded());
    }
    if (setting.setting().equals(MASTER)) {
      return "The code sets spark.master to %s, which is overridden: the job runs %s, use executors.count."
          .formatted(
              setting.coded(),
              plan.driverOnly()
                  ? "in its driver. To give it executors"
                  : "on its executors. To change how many");
    }
    String remedy = OwnedSettings.remedy(setting.setting()).orElse("use sparkConf");
    return "The code sets %s to %s, which is overridden: it is %s. To change that, %s."
        .formatted(
            setting.setting(),
            setting.coded(),
            requireNonNullElse(setting.applied(), "unset"),
            plan.driverOnly()
                ? remedy.replaceAll("executors\\.(?!count|autoscale|slots)", "driver.")
                : remedy);
  }
}

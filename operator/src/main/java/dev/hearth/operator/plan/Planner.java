package dev.hearth.operator.plan;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hearth.api.Environment;
import dev.hearth.api.SparkJob;
import dev.hearth.api.SparkJobSpec;
import dev.hearth.api.Storage;
import dev.hearth.protocol.Json;
import dev.hearth.protocol.Level;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes the plan for a job that fits the CRD's schema. */
public final class Planner {
  /** The launch file travels in a Secret, which holds 1 MiB with the keys and certificates. */
  private static final Size LARGEST_LAUNCH = new Size(512 << 10);

  private Planner() {}

  /**
   * Plans a job.
   *
   * @throws InvalidSpecException when it cannot work
   */
  public static Plan plan(SparkJob job, Defaults defaults) {
    SparkJobSpec spec = job.getSpec();
    Names names = Names.of(job);
    PlannedLevels levels = PlannedLevels.of(spec.persistence(), spec.executors());
    Code code = Code.of(spec.application());
    boolean driverOnly = spec.executors().driverOnly();
    Needs forTasks =
        new Needs(levels.any(Level::usesOffHeap), code.python(), levels.any(Level::usesDisk), true);
    Jvm driver =
        Jvm.of(
            Role.DRIVER,
            spec.driver(),
            driverOnly ? forTasks : new Needs(false, code.python(), false, false));
    // Sized even when none is started, so that a wrong size is refused as the CRD refuses it.
    Jvm sizedExecutor = Jvm.of(Role.EXECUTOR, spec.executors(), forTasks);
    Jvm executor = driverOnly ? driver : sizedExecutor;
    String restoreFrom = spec.checkpoint().restoreFrom();
    Plan plan =
        new Plan(
            spec,
            names,
            new Images(
                requireNonNullElse(spec.image(), defaults.image()),
                defaults.image(),
                requireNonNullElse(spec.imagePullPolicy(), defaults.imagePullPolicy()),
                requireNonNullElse(spec.imagePrepared(), false)),
            code,
            env(spec),
            driver,
            executor,
            HostNetwork.withDefaults(
                EventLogs.addTo(
                    SparkSettings.of(names.job(), spec, driver, executor), spec, defaults),
                names,
                driver,
                executor),
            levels.policy(),
            levels.any(level -> level.copies() > 1),
            CheckpointOptions.of(spec.checkpoint(), spec.restartsAlways()),
            store(spec.checkpoint().storage(), names, defaults),
            restoreFrom == null
                ? null
                : Stores.checkedUri("checkpoint.restoreFrom", restoreFrom)
                    .replaceAll("(?<=[^/])/+$", ""),
            Pool.of(spec.persistence(), names, defaults));
    int size = Json.write(plan.launch(1)).length;
    if (size > LARGEST_LAUNCH.bytes()) {
      throw new InvalidSpecException(
          "application",
          "with sparkConf it takes %s, above the limit of %s; pass large values in a file"
              .formatted(Size.about(size), LARGEST_LAUNCH));
    }
    return plan.grown(job.getStatus().tracking());
  }

  private static @Nullable Store store(@Nullable Storage own, Names names, Defaults defaults) {
    if (own != null) {
      return Stores.of(own, names, names.namespace());
    }
    return defaults.storage() == null
        ? null
        : Stores.of(defaults.storage(), names, defaults.namespace());
  }

  private static Map<String, String> env(SparkJobSpec spec) {
    Map<String, String> values = new LinkedHashMap<>();
    for (Environment.Variable variable : spec.env()) {
      String field = "env[" + variable.name() + "]";
      JsonNode value = variable.value();
      Environment.ValueFrom from = variable.valueFrom();
      if (variable.name().startsWith("HEARTH_")) {
        throw new InvalidSpecException(
            field, "names that start with HEARTH_ are reserved; choose another");
      }
      if (from == null) {
        String text = value == null || value.isNull() ? "" : Values.text(field, value);
        if (text.indexOf('\0') >= 0) {
          throw new InvalidSpecException(
              field, "a variable cannot hold a NUL character; remove it");
        }
        values.put(variable.name(), text);
      } else if ((value != null && !value.isNull())
          || (from.secretKeyRef() == null) == (from.configMapKeyRef() == null)) {
        throw new InvalidSpecException(
            field, "give one of value, valueFrom.secretKeyRef and valueFrom.configMapKeyRef");
      }
    }
    if (spec.envFrom().stream()
        .anyMatch(source -> (source.secretRef() == null) == (source.configMapRef() == null))) {
      throw new InvalidSpecException(
          "envFrom", "give one of secretRef and configMapRef in each item");
    }
    return values;
  }
}

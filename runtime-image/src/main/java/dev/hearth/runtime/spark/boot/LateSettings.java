package dev.hearth.runtime.spark.boot;

import dev.hearth.protocol.Report;
import dev.hearth.runtime.job.DriverDiagnostics;
import dev.hearth.runtime.job.JavaOptions;
import dev.hearth.runtime.job.JobClassPath;
import dev.hearth.runtime.job.ProcessEnvironment;
import dev.hearth.runtime.job.SparkConfFolder;
import dev.hearth.runtime.spark.ScalaCollections;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.SparkContext;
import org.apache.spark.util.Utils;

/**
 * Settings that stock Spark applies when it starts a JVM. Hearth's JVMs start before the job's code
 * runs, so they apply what they still can, and status names the rest.
 */
public final class LateSettings {
  private static final String ENV = "spark.executorEnv.";
  private static final String CLASS_PATH = "spark.executor.extraClassPath";
  private static final String LIBRARY_PATH = "spark.executor.extraLibraryPath";
  private static final String PYTHON_PATH = "PYTHONPATH";

  private LateSettings() {}

  /** What a context asks of the executors that join it. */
  public static Map<String, String> forExecutors(SparkContext context) {
    Map<String, String> settings = new TreeMap<>();
    ScalaCollections.toMap(context.executorEnvs())
        .forEach((name, value) -> settings.put(ENV + name, value));
    // The driver's own search path starts with PySpark, which the job's must not hide.
    ProcessEnvironment.optional(ProcessEnvironment.PYSPARK_PATH)
        .ifPresent(
            pyspark ->
                settings.merge(ENV + PYTHON_PATH, pyspark, (jobs, ours) -> ours + ":" + jobs));
    Stream.concat(optionKeys("executor"), Stream.of(CLASS_PATH))
        .filter(context.conf()::contains)
        .forEach(key -> settings.put(key, context.conf().get(key)));
    return settings;
  }

  static void applyOnExecutor(Map<String, String> settings) {
    settings.forEach(
        (key, value) -> {
          if (key.equals(ENV + PYTHON_PATH)) {
            ProcessEnvironment.prepend(PYTHON_PATH, value);
          } else if (key.startsWith(ENV) && !key.startsWith(ENV + "HEARTH_")) {
            ProcessEnvironment.set(key.substring(ENV.length()), value);
          }
        });
    // What the manifest gives is there already, ahead of Spark's jars.
    JobClassPath.append(JobClassPath.entries(settings.getOrDefault(CLASS_PATH, "")));
    applyOptions("executor", settings);
  }

  static void applyOptions(String role, Map<String, String> settings) {
    JavaOptions options = options(role, settings);
    if (!options.properties().isEmpty()) {
      options.apply(ManagementFactory.getRuntimeMXBean().getInputArguments());
    }
  }

  /** Reports what the image's files and variables ask for, and no running JVM can do. */
  static void reportStartUpFiles(Map<String, String> manifest, DriverDiagnostics diagnostics) {
    Map<String, String> defaults = SparkConfFolder.defaults();
    Stream.Builder<String> skipped = Stream.builder();
    SparkConfFolder.file("spark-env.sh").ifPresent(file -> skipped.add(file.toString()));
    ProcessEnvironment.optional("SPARK_SUBMIT_OPTS")
        .ifPresent(unused -> skipped.add("The variable SPARK_SUBMIT_OPTS"));
    for (String role : List.of("driver", "executor")) {
      String libraries = "spark." + role + ".extraLibraryPath";
      if (defaults.containsKey(libraries) && !manifest.containsKey(libraries)) {
        skipped.add(libraries + " in " + SparkConfFolder.DEFAULTS);
      }
      options(role, defaults)
          .tooLate()
          .forEach(
              option -> skipped.add("The option " + option + " in " + SparkConfFolder.DEFAULTS));
    }
    skipped
        .build()
        .forEach(what -> diagnostics.overrode(Report.Overridden.NOT_APPLIED + what, "", null));
  }

  /** Reports what the job's code asks of the executors' JVMs, and they can no longer do. */
  static void reportCode(
      Map<String, String> coded, Map<String, String> launched, DriverDiagnostics diagnostics) {
    Map<String, String> changed = new TreeMap<>(coded);
    changed.entrySet().removeAll(launched.entrySet());
    Stream.concat(
            options("executor", changed).tooLate().stream().map(option -> "option " + option),
            Stream.of(LIBRARY_PATH).filter(changed::containsKey))
        .map(what -> Report.Overridden.NOT_APPLIED + "The code's " + what)
        .forEach(setting -> diagnostics.overrode(setting, "", null));
  }

  private static JavaOptions options(String role, Map<String, String> settings) {
    return JavaOptions.of(
        optionKeys(role)
            .filter(settings::containsKey)
            .flatMap(
                key ->
                    ScalaCollections.toList(Utils.splitCommandString(settings.get(key))).stream())
            .toList());
  }

  private static Stream<String> optionKeys(String role) {
    return Stream.of("default", "extra").map(kind -> "spark." + role + "." + kind + "JavaOptions");
  }
}

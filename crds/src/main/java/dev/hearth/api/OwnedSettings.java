package dev.hearth.api;

import static java.util.Map.entry;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The Spark settings that Hearth derives, and the fields that they come from. */
public final class OwnedSettings {
  private static final Map<String, String> FIELDS =
      Map.ofEntries(
          entry("spark.driver.memory", "driver.memory or driver.heap"),
          entry("spark.driver.memoryOverhead", "driver.overhead"),
          entry("spark.driver.memoryOverheadFactor", "driver.overhead"),
          entry("spark.driver.minMemoryOverhead", "driver.overhead"),
          entry("spark.driver.cores", "driver.cpu"),
          entry("spark.driver.extraJavaOptions", "driver.javaOptions"),
          entry("spark.driver.defaultJavaOptions", "driver.javaOptions"),
          entry("spark.executor.memory", "executors.memory or executors.heap"),
          entry("spark.executor.memoryOverhead", "executors.overhead"),
          entry("spark.executor.memoryOverheadFactor", "executors.overhead"),
          entry("spark.executor.minMemoryOverhead", "executors.overhead"),
          entry("spark.executor.cores", "executors.cpu or executors.slots"),
          entry("spark.executor.instances", "executors.count"),
          entry("spark.executor.extraJavaOptions", "executors.javaOptions"),
          entry("spark.executor.defaultJavaOptions", "executors.javaOptions"),
          entry("spark.memory.offHeap.enabled", "executors.offHeap"),
          entry("spark.memory.offHeap.size", "executors.offHeap"),
          entry("spark.dynamicAllocation.enabled", "executors.autoscale"),
          entry("spark.dynamicAllocation.minExecutors", "executors.autoscale.min"),
          entry("spark.dynamicAllocation.initialExecutors", "executors.autoscale.min"),
          entry("spark.dynamicAllocation.maxExecutors", "executors.autoscale.max"),
          entry("spark.dynamicAllocation.shuffleTracking.enabled", "executors.autoscale"),
          entry("spark.kubernetes.driver.podTemplateFile", "driver.podTemplate"),
          entry("spark.kubernetes.executor.podTemplateFile", "executors.podTemplate"),
          entry("spark.jars", "application.jars"),
          entry("spark.submit.pyFiles", "application.pyFiles"),
          entry("spark.files", "application.files"),
          entry("spark.jars.packages", "application.packages"),
          entry("spark.executor.pyspark.memory", "executors.pythonMemory"),
          entry("spark.local.dir", "executors.disk"),
          entry("spark.checkpoint.dir", "checkpoint.storage"),
          entry("spark.serializer", "persistence.serializer"),
          entry("spark.kryo.classesToRegister", "persistence.kryo.classes"),
          entry("spark.kryo.registrationRequired", "persistence.kryo.registrationRequired"),
          entry("spark.kryoserializer.buffer.max", "persistence.kryo.maxBuffer"),
          entry("spark.kubernetes.container.image", "image"),
          entry("spark.kubernetes.authenticate.driver.serviceAccountName", "serviceAccountName"));

  private static final List<String> WIRING =
      List.of(
          "spark.master",
          "spark.remote",
          "spark.submit.deployMode",
          "spark.driver.host",
          "spark.driver.port",
          "spark.driver.bindAddress",
          "spark.authenticate",
          "spark.authenticate.secret");

  private OwnedSettings() {}

  /** What to do instead of giving this setting; empty when it is the user's to give. */
  public static Optional<String> remedy(String setting) {
    if (FIELDS.containsKey(setting)) {
      return Optional.of("use " + FIELDS.get(setting));
    }
    if (setting.startsWith("spark.executorEnv.")) {
      return Optional.of("use env");
    }
    return WIRING.contains(setting)
            || setting.startsWith("spark.authenticate.secret.")
            || setting.startsWith("spark.kubernetes.")
        ? Optional.of("remove it, since Hearth creates and connects driver and executors itself")
        : Optional.empty();
  }

  /** All of them but the families, such as {@code spark.kubernetes.*}, which a CRD cannot name. */
  public static List<String> names() {
    return Stream.concat(FIELDS.keySet().stream(), WIRING.stream()).sorted().toList();
  }
}

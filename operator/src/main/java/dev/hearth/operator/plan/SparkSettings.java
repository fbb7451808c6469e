package dev.hearth.operator.plan;

import dev.hearth.api.ExecutorGroup;
import dev.hearth.api.OwnedSettings;
import dev.hearth.api.Persistence;
import dev.hearth.api.SparkJobSpec;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Spark's settings for a job.
 *
 * @param enforced those that the job's code cannot change
 */
public record SparkSettings(Map<String, String> values, Set<String> enforced) {
  private static final String SERIALIZER = "spark.serializer";
  private static final String KRYO_CLASSES = "spark.kryo.classesToRegister";
  private static final String KRYO_STRICT = "spark.kryo.registrationRequired";
  private static final String KRYO_BUFFER = "spark.kryoserializer.buffer.max";

  static SparkSettings of(String name, SparkJobSpec spec, Jvm driver, Jvm executor) {
    Map<String, String> values = new TreeMap<>();
    addSizes(values, driver, executor);
    Integer slots = spec.executors().slots();
    values.put("spark.executor.cores", slots != null ? slots.toString() : wholeCores(executor));
    values.put("spark.driver.cores", wholeCores(driver));
    if (!spec.executors().driverOnly()) {
      values.put("spark.executor.instances", Integer.toString(spec.executors().least()));
    }
    values.put(
        "spark.memory.offHeap.enabled", String.valueOf(executor.memory().offHeap().bytes() > 0));
    values.put("spark.memory.offHeap.size", forSpark(executor.memory().offHeap()));
    addAutoscale(spec.executors(), values);
    addSerializer(spec.persistence(), values);
    Set<String> enforced = new TreeSet<>(values.keySet());

    values.putIfAbsent(SERIALIZER, "org.apache.spark.serializer.KryoSerializer");
    values.put("spark.app.name", name);
    values.putAll(ofUser(spec));
    return new SparkSettings(values, enforced);
  }

  static Map<String, String> ofUser(SparkJobSpec spec) {
    Map<String, String> values = new TreeMap<>();
    spec.sparkConf()
        .forEach(
            (key, value) -> {
              String field = "sparkConf[" + key + "]";
              OwnedSettings.remedy(key)
                  .ifPresent(
                      remedy -> {
                        throw new InvalidSpecException(
                            field, "Hearth owns this setting; " + remedy);
                      });
              if (!key.startsWith("spark.")) {
                throw new InvalidSpecException(
                    field,
                    "Spark ignores a setting that does not start with \"spark.\"; write Hadoop's as spark.hadoop."
                        + key);
              }
              values.put(key, Values.text(field, value));
              if (key.equals("spark.shuffle.service.enabled")
                  && "true".equalsIgnoreCase(values.get(key))) {
                throw new InvalidSpecException(
                    field,
                    "there is no external shuffle service here; remove it, as executors.autoscale needs none");
              }
            });
    return values;
  }

  /** These settings, and one more unless the manifest gives it. */
  public SparkSettings withDefault(String key, String value) {
    Map<String, String> more = new TreeMap<>(values);
    more.putIfAbsent(key, value);
    return new SparkSettings(more, enforced);
  }

  SparkSettings sized(Jvm driver, Jvm executor) {
    Map<String, String> resized = new TreeMap<>(values);
    addSizes(resized, driver, executor);
    return new SparkSettings(resized, enforced);
  }

  private static void addSizes(Map<String, String> values, Jvm... jvms) {
    for (Jvm jvm : jvms) {
      values.put("spark." + jvm.role().word() + ".memory", forSpark(jvm.memory().heap()));
      values.put(
          "spark." + jvm.role().word() + ".memoryOverhead", forSpark(jvm.memory().overhead()));
    }
  }

  private static void addAutoscale(ExecutorGroup spec, Map<String, String> values) {
    values.put("spark.dynamicAllocation.enabled", String.valueOf(spec.autoscale() != null));
    if (spec.autoscale() == null) {
      return;
    }
    if (spec.count() != null) {
      throw new InvalidSpecException("executors", "give count or autoscale, not both");
    }
    if (spec.least() > spec.most()) {
      throw new InvalidSpecException("executors.autoscale", "min must not be above max");
    }
    values.put("spark.dynamicAllocation.minExecutors", Integer.toString(spec.least()));
    values.put("spark.dynamicAllocation.initialExecutors", Integer.toString(spec.least()));
    values.put("spark.dynamicAllocation.maxExecutors", Integer.toString(spec.most()));
    values.put("spark.dynamicAllocation.shuffleTracking.enabled", "true");
  }

  private static void addSerializer(Persistence spec, Map<String, String> values) {
    boolean java = "Java".equalsIgnoreCase(spec.serializer());
    Persistence.Kryo kryo = spec.kryo();
    if (spec.serializer() != null || kryo != null) {
      values.put(
          SERIALIZER, "org.apache.spark.serializer." + (java ? "Java" : "Kryo") + "Serializer");
    }
    if (kryo == null) {
      return;
    }
    if (java) {
      throw new InvalidSpecException(
          "persistence.kryo", "has no effect with serializer Java; remove one of the two");
    }
    if (!kryo.classes().isEmpty()) {
      values.put(KRYO_CLASSES, String.join(",", kryo.classes()));
    }
    if (kryo.registrationRequired() != null) {
      values.put(KRYO_STRICT, kryo.registrationRequired().toString());
    }
    if (kryo.maxBuffer() != null) {
      Size buffer = Size.parse("persistence.kryo.maxBuffer", kryo.maxBuffer());
      if (buffer.mebibytes() < 1 || buffer.mebibytes() > 2047) {
        throw new InvalidSpecException(
            "persistence.kryo.maxBuffer",
            kryo.maxBuffer() + " is outside what Kryo takes, 1Mi to 2047Mi");
      }
      values.put(KRYO_BUFFER, forSpark(buffer));
    }
  }

  private static String wholeCores(Jvm jvm) {
    return Long.toString((jvm.milliCpu() + 999) / 1000);
  }

  private static String forSpark(Size size) {
    return size.mebibytes() + "m";
  }
}

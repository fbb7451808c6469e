package dev.hearth.runtime.spark.kryo;

import java.util.Map;
import java.util.Set;
import org.apache.spark.SparkConf;
import org.apache.spark.serializer.KryoSerializer;
import org.apache.spark.serializer.Serializer;

/**
 * Decides when {@link ExactSerializer} takes the place of Spark's Kryo. {@code spark.serializer}
 * keeps Spark's class name, which libraries check and fingerprints hold, and a Kryo that the job
 * makes from its settings stays Spark's.
 */
public final class SerializerChoice {
  private static final String SERIALIZER = "spark.serializer";
  private static final String KRYO = "org.apache.spark.serializer.KryoSerializer";

  /** Tells executors who chose Kryo. It is absent if the job's code did. */
  private static final String CHOSEN_BY = "spark.hearth.kryo";

  private static final String DEFAULT = "default";
  private static final String MANIFEST = "manifest";

  private SerializerChoice() {}

  /** Keeps the default out of a new SparkConf, so that a value found there is the job's own. */
  public static void withholdDefault(Map<String, String> launched, Set<String> enforced) {
    if (!enforced.contains(SERIALIZER)) {
      launched.remove(SERIALIZER, KRYO);
    }
  }

  /** Called on the settings that a SparkContext is about to be made from. */
  public static void choose(SparkConf conf, Set<String> enforced) {
    if (!conf.contains(SERIALIZER)) {
      conf.set(SERIALIZER, KRYO).set(CHOSEN_BY, DEFAULT);
    } else if (enforced.contains(SERIALIZER) && conf.get(SERIALIZER).equals(KRYO)) {
      conf.set(CHOSEN_BY, MANIFEST);
    }
  }

  /** Called on the serializer that Spark made for a driver or an executor. */
  public static Object replace(Object made, SparkConf conf) {
    return made.getClass() == KryoSerializer.class && conf.contains(CHOSEN_BY)
        ? new ExactSerializer(conf, conf.get(CHOSEN_BY).equals(MANIFEST))
        : made;
  }

  /** The class that {@code spark.serializer} names for it. */
  public static String configuredName(Serializer serializer) {
    return serializer instanceof ExactSerializer ? KRYO : serializer.getClass().getName();
  }
}

package dev.hearth.runtime.agent;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.Collections;
import java.util.Optional;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/**
 * The versions on a class path, read without loading a class.
 *
 * @param spark null when there is no Spark
 */
record SparkVersion(@Nullable String spark, @Nullable String scala) {
  static SparkVersion on(ClassLoader loader) throws IOException {
    return new SparkVersion(
        property(loader, "spark-version-info.properties", "version"),
        property(loader, "library.properties", "version.number"));
  }

  Optional<SparkLine> line() {
    return spark == null || scala == null ? Optional.empty() : SparkLine.of(spark, scala);
  }

  /** What to tell the user when there is no {@link #line}. */
  String refusal() {
    if (spark == null) {
      return "The image holds no Spark. Use one with "
          + SparkLine.SUPPORTED
          + " in $SPARK_HOME or /opt/spark";
    }
    return "The image holds Spark %s%s, and Hearth needs %s"
        .formatted(spark, scala == null ? "" : " with Scala " + scala, SparkLine.SUPPORTED);
  }

  private static @Nullable String property(ClassLoader loader, String file, String key)
      throws IOException {
    // Other libraries have a library.properties too.
    for (URL url : Collections.list(loader.getResources(file))) {
      Properties properties = new Properties();
      try (InputStream in = url.openStream()) {
        properties.load(in);
      }
      if (properties.containsKey(key)) {
        return properties.getProperty(key);
      }
    }
    return null;
  }
}

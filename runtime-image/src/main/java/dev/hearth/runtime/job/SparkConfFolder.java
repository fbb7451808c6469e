package dev.hearth.runtime.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeMap;

/** The folder of configuration files that spark-submit would read. */
public final class SparkConfFolder {
  public static final String DEFAULTS = "spark-defaults.conf";

  private SparkConfFolder() {}

  public static Optional<Path> path() {
    return ProcessEnvironment.optional("SPARK_CONF_DIR")
        .map(Path::of)
        .or(() -> ProcessEnvironment.optional("SPARK_HOME").map(home -> Path.of(home, "conf")));
  }

  public static Optional<Path> file(String name) {
    return path().map(folder -> folder.resolve(name)).filter(Files::isRegularFile);
  }

  /** The Spark settings in its spark-defaults.conf. */
  public static Map<String, String> defaults() {
    Properties properties = new Properties();
    Optional<Path> file = file(DEFAULTS);
    if (file.isPresent()) {
      try (Reader in = new InputStreamReader(Files.newInputStream(file.get()), UTF_8)) {
        properties.load(in);
      } catch (IOException e) {
        throw new UncheckedIOException("Cannot read " + file.get(), e);
      }
    }
    Map<String, String> settings = new TreeMap<>();
    properties.stringPropertyNames().stream()
        .filter(key -> key.startsWith("spark."))
        .forEach(key -> settings.put(key, properties.getProperty(key).strip()));
    return settings;
  }
}

package dev.hearth.runtime.job;

import dev.hearth.protocol.Env;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What Spark's launchers put on the class path beside Spark's jars. Only this process can work it
 * out, because most of it comes from the image's variables and files.
 */
public final class JobClassPath {
  private static final String LOG_SETTINGS = "log4j2.configurationFile";
  private static final Set<Path> ADDED = new LinkedHashSet<>();

  private JobClassPath() {}

  /** What goes ahead of Spark's jars. The operator passes extraClassPath as a system property. */
  public static List<Path> leading() {
    String key =
        ProcessEnvironment.optional(Env.EXECUTOR_ID).isPresent()
            ? "spark.executor.extraClassPath"
            : "spark.driver.extraClassPath";
    String extra = System.getProperty(key, SparkConfFolder.defaults().getOrDefault(key, ""));
    List<Path> entries = new ArrayList<>(entries(extra));
    SparkConfFolder.path().ifPresent(entries::add);
    entries.addAll(fromVariables("HADOOP_CONF_DIR", "SPARK_CLASSPATH"));
    return entries;
  }

  /** What goes after Spark's jars. */
  public static List<Path> trailing() {
    return fromVariables("SPARK_EXTRA_CLASSPATH", "YARN_CONF_DIR", "SPARK_DIST_CLASSPATH");
  }

  /** A class path's entries. As for the JVM, a last {@code *} stands for a folder's jars. */
  public static List<Path> entries(String classPath) {
    return Arrays.stream(classPath.split(File.pathSeparator))
        .filter(entry -> !entry.isEmpty())
        .map(entry -> Path.of(entry).toAbsolutePath())
        .flatMap(
            entry ->
                entry.endsWith("*") ? jarsIn(entry.resolveSibling("")).stream() : Stream.of(entry))
        .toList();
  }

  public static List<Path> jarsIn(Path folder) {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> file.toString().matches("(?s).*\\.(jar|JAR)")).sorted().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Appends to the system class loader. Instrumentation could append only jars, and no folders. */
  public static synchronized void append(List<Path> entries) {
    ClassLoader loader = ClassLoader.getSystemClassLoader();
    try {
      for (Path entry : entries) {
        if (Files.exists(entry) && ADDED.add(entry)) {
          Method append =
              loader
                  .getClass()
                  .getDeclaredMethod("appendToClassPathForInstrumentation", String.class);
          append.setAccessible(true);
          append.invoke(loader, entry.toString());
        }
      }
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("This JVM's class path cannot be extended", e);
    }
  }

  /** Hearth's own logging settings come first on the class path, and must yield to the job's. */
  public static void preferJobsLogSettings() {
    if (System.getProperty(LOG_SETTINGS) != null
        || System.getProperty("log4j.configurationFile") != null
        || System.getProperty("log4j.configuration") != null) {
      return;
    }
    leading().stream()
        .flatMap(entry -> Stream.of("log4j2.properties", "log4j2.xml").map(entry::resolve))
        .filter(Files::isRegularFile)
        .findFirst()
        .ifPresent(file -> System.setProperty(LOG_SETTINGS, file.toUri().toString()));
  }

  private static List<Path> fromVariables(String... names) {
    return Arrays.stream(names)
        .map(ProcessEnvironment::optional)
        .flatMap(Optional::stream)
        .flatMap(value -> entries(value).stream())
        .toList();
  }
}

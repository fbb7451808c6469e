package dev.hearth.runtime.agent;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hearth.runtime.job.JobClassPath;
import dev.hearth.runtime.job.ProcessEnvironment;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the Spark in a user's own image, which the operator cannot look into. */
final class SparkInstallation {
  private static final List<String> USUAL_HOMES =
      List.of("/opt/hearth", "/opt/spark", "/opt/bitnami/spark", "/usr/lib/spark");

  private SparkInstallation() {}

  /** The jars of the image's Spark. */
  static List<Path> jars(Path hearthHome) {
    Optional<Path> spark =
        Stream.of(
                ProcessEnvironment.optional("SPARK_HOME").stream(),
                Stream.of(hearthHome.toString()),
                USUAL_HOMES.stream())
            .flatMap(homes -> homes)
            .map(Path::of)
            .filter(home -> Files.isDirectory(home.resolve("jars")))
            .findFirst();
    List<Path> jars = new ArrayList<>();
    if (spark.isPresent()) {
      System.setProperty("spark.home", spark.get().toString());
      ProcessEnvironment.set("SPARK_HOME", spark.get().toString());
      jars.addAll(JobClassPath.jarsIn(spark.get().resolve("jars")));
      jars.addAll(JobClassPath.jarsIn(spark.get().resolve("extra")));
    }
    return jars;
  }

  /** For a Spark built without Hadoop: what Spark's entry point would ask of HADOOP_HOME. */
  static List<Path> hadoopMissingFrom(ClassLoader classPath) throws IOException {
    Optional<Path> hadoop =
        ProcessEnvironment.optional("HADOOP_HOME")
            .map(home -> Path.of(home, "bin", "hadoop"))
            .filter(Files::isExecutable);
    if (hadoop.isEmpty() || classPath.getResource("org/apache/hadoop/fs/Path.class") != null) {
      return List.of();
    }
    Process asked =
        new ProcessBuilder(hadoop.get().toString(), "classpath")
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    try (InputStream answer = asked.getInputStream()) {
      return JobClassPath.entries(new String(answer.readAllBytes(), UTF_8).strip());
    }
  }
}

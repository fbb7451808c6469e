package dev.hearth.runtime.agent;

import dev.hearth.runtime.job.ProcessEnvironment;
import java.io.IOException;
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
  static List<Path> jars() throws IOException {
    Optional<Path> spark =
        Stream.concat(ProcessEnvironment.optional("SPARK_HOME").stream(), USUAL_HOMES.stream())
            .map(Path::of)
            .filter(home -> Files.isDirectory(home.resolve("jars")))
            .findFirst();
    List<Path> jars = new ArrayList<>();
    if (spark.isPresent()) {
      System.setProperty("spark.home", spark.get().toString());
      jars.addAll(in(spark.get().resolve("jars")));
      jars.addAll(in(spark.get().resolve("extra")));
    }
    return jars;
  }

  static List<Path> in(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> file.toString().endsWith(".jar")).sorted().toList();
    }
  }
}

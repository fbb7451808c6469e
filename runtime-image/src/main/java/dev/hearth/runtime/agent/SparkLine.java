package dev.hearth.runtime.agent;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;

/** The Sparks that Hearth supports. The runtime's {@code spark} package has a jar for each. */
public enum SparkLine {
  SPARK_3_5_SCALA_2_12("3.5", "2.12"),
  SPARK_3_5_SCALA_2_13("3.5", "2.13"),
  SPARK_4("4", "2.13");

  static final String SUPPORTED = "Spark 3.5 or 4";

  private final String spark;
  private final String scala;

  SparkLine(String spark, String scala) {
    this.spark = spark;
    this.scala = scala;
  }

  static Optional<SparkLine> of(String sparkVersion, String scalaVersion) {
    return Arrays.stream(values())
        .filter(line -> sparkVersion.startsWith(line.spark + "."))
        .filter(line -> scalaVersion.startsWith(line.scala + "."))
        .findFirst();
  }

  public Path jar(Path hearthHome) {
    return hearthHome.resolve("spark").resolve("hearth-spark-" + spark + "_" + scala + ".jar");
  }
}

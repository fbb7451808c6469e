package dev.hearth.e2e.parity;

import dev.hearth.e2e.spark.Packages;
import dev.hearth.e2e.spark.SparkUnderTest;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The libraries that the programs use, each in a version that is made for this Spark. */
record Libraries(SparkUnderTest spark) {
  private static final Map<String, String> DELTA =
      Map.of(
          "3.5", "io.delta:delta-spark_%s:3.3.2",
          "4.0", "io.delta:delta-spark_4.0_%s:4.4.1",
          "4.1", "io.delta:delta-spark_4.1_%s:4.4.1",
          "4.2", "io.delta:delta-spark_4.2_%s:4.4.1");
  private static final List<String> ICEBERG_SPARKS = List.of("3.5", "4.0", "4.1");

  /** The modules of cases that can run. Delta and Iceberg have no release for the newest Sparks. */
  List<String> modules() {
    List<String> modules =
        new ArrayList<>(List.of("launching", "caches", "checkpoints", "libraries"));
    if (DELTA.containsKey(spark.minor())) {
      modules.add("delta_lake");
    }
    if (ICEBERG_SPARKS.contains(spark.minor())) {
      modules.add("iceberg");
    }
    return modules;
  }

  List<Path> jars() {
    List<String> coordinates = new ArrayList<>();
    coordinates.add(
        "io.graphframes:graphframes-spark%s_%s:0.12.3"
            .formatted(spark.version().charAt(0), spark.scala()));
    if (modules().contains("delta_lake")) {
      coordinates.add(DELTA.get(spark.minor()).replace("%s", spark.scala()));
    }
    if (modules().contains("iceberg")) {
      coordinates.add(
          "org.apache.iceberg:iceberg-spark-runtime-%s_%s:1.12.0"
              .formatted(spark.minor(), spark.scala()));
    }
    return Packages.jars(coordinates).stream()
        .filter(jar -> !jar.getFileName().toString().startsWith("scala-"))
        .toList();
  }

  Map<String, String> settings() {
    Map<String, String> settings = new TreeMap<>();
    List<String> extensions = new ArrayList<>();
    if (modules().contains("delta_lake")) {
      extensions.add("io.delta.sql.DeltaSparkSessionExtension");
      settings.put(
          "spark.sql.catalog.spark_catalog", "org.apache.spark.sql.delta.catalog.DeltaCatalog");
      settings.put("spark.databricks.delta.snapshotPartitions", "1");
    }
    if (modules().contains("iceberg")) {
      extensions.add("org.apache.iceberg.spark.extensions.IcebergSparkSessionExtensions");
    }
    settings.put("spark.sql.extensions", String.join(",", extensions));
    return settings;
  }

  static Path python() {
    return Packages.python(
        "graphframes-py==0.12.3",
        "numpy==1.26.4",
        "pandas==2.2.3",
        "pyarrow==18.1.0",
        "python-dateutil==2.9.0.post0",
        "pytz==2024.2",
        "setuptools==75.6.0",
        "six==1.17.0",
        "typing_extensions==4.12.2",
        "tzdata==2024.2");
  }
}

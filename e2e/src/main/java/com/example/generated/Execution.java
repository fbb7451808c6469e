package com.example.generated;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The variables of one attempt of one program. */
final class Execution {
  final SparkSession spark;
  final Path folder;
  final Map<Integer, Dataset<Row>> datasets = new HashMap<>();

  /** What each action gave, by its statement, as rows of CSV. */
  final Map<Integer, List<String>> results = new HashMap<>();

  Execution(SparkSession spark, Path folder) {
    this.spark = spark;
    this.folder = folder;
  }

  /** A job with a pool caches more, so that there is something to share. That changes no result. */
  void define(Variable variable, Dataset<Row> rows) {
    boolean caches =
        System.getenv(ProgramBatch.POOLED) != null
            && variable.reads().isEmpty()
            && variable.number() % 3 == 1;
    datasets.put(variable.number(), caches ? rows.cache() : rows);
  }

  Dataset<Row> get(Variable variable) {
    return requireNonNull(datasets.get(variable.number()));
  }

  /** A folder's path. Tables lie in such folders too. */
  String pathOf(String target) {
    return folder.resolve("out").resolve(target).toString();
  }

  String database() {
    return folder.getFileName().toString();
  }
}

package com.example.jobs;

import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;

/** Caches a dataset, kills the executors that hold it, and reads it again. */
public final class LosesExecutor {
  private LosesExecutor() {}

  public static void main(String[] args) {
    String folder = args[0];
    SparkSession spark = SparkSession.builder().getOrCreate();
    List<JavaRDD<Integer>> datasets =
        Stream.of("guarded", "plain")
            .map(
                name ->
                    Facts.numbers(spark, 2, 2)
                        .map(
                            n -> {
                              Facts.count(folder, name);
                              return n;
                            })
                        .setName(name)
                        .cache())
            .toList();
    datasets.forEach(JavaRDD::count);
    Facts.numbers(spark, 1, 1)
        .foreach(
            n -> {
              if (Facts.once(folder, "kill")) {
                Runtime.getRuntime().halt(9);
              }
            });
    Facts.say("rows", datasets.stream().map(JavaRDD::count).toList());
    spark.stop();
  }
}

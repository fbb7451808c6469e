package com.example.jobs;

import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Caches an RDD and a Dataset, makes passes over both and drops them: {@code CacheHeavy <rounds>}.
 */
public final class CacheHeavy {
  private static final int PARTITIONS = 16;
  private static final int PASSES = 6;

  private CacheHeavy() {}

  public static void main(String[] args) {
    SparkSession spark = SparkSession.builder().getOrCreate();
    Facts.numbers(spark, 8, 8).map(n -> n).count();
    long start = System.nanoTime();
    long total = 0;
    for (int round = 0; round < Integer.parseInt(args[0]); round++) {
      JavaRDD<long[]> pairs =
          Facts.numbers(spark, PARTITIONS, PARTITIONS)
              .flatMap(n -> IntStream.range(0, 200_000).mapToObj(i -> new long[] {n, i}).iterator())
              .cache();
      Dataset<Row> rows =
          spark.range(round, 6_000_000, 1, PARTITIONS).selectExpr("id", "id % 1000 AS key").cache();
      for (int pass = 0; pass < PASSES; pass++) {
        total += pairs.map(pair -> pair[0] * pair[1]).reduce(Long::sum);
        total += rows.selectExpr("sum(id * key)").first().getLong(0);
      }
      pairs.unpersist(true);
      rows.unpersist(true);
    }
    Facts.say("millis", (System.nanoTime() - start) / 1_000_000);
    Facts.say("total", total);
    spark.stop();
  }
}

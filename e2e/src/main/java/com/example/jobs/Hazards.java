package com.example.jobs;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.LongAccumulator;
import scala.Tuple2;

/**
 * Makes checkpoints that may and that may not be reused, then dies in its first attempt. Each
 * computes one row, counts that under its name, and says the row's value.
 */
public final class Hazards {
  private final SparkSession spark = SparkSession.builder().getOrCreate();
  private final String folder;

  private Hazards(String folder) {
    this.folder = folder;
  }

  public static void main(String[] args) throws IOException, InterruptedException {
    boolean first = Facts.once(args[0], "attempt");
    Hazards job = new Hazards(args[0]);
    job.rdds(first ? 1 : 2);
    job.datasets(first ? 1 : 2);
    job.threads(first ? List.of(10, 20) : List.of(20, 10));
    if (first) {
      Files.writeString(Path.of(args[0], "changed.txt"), "8\n");
      Runtime.getRuntime().halt(9);
    }
    job.spark.stop();
  }

  private void rdds(int attempt) {
    JavaSparkContext context = Facts.context(spark);
    JavaRDD<Integer> five = context.parallelize(List.of(5), 1);
    rdd("plain", five.mapToPair(n -> new Tuple2<>(n, n)).reduceByKey(Integer::sum).values());
    rdd("sameFile", context.textFile(folder + "/same.txt", 1));
    rdd("changedFile", context.textFile(folder + "/changed.txt", 1));
    rdd("captured", five.map(n -> n * attempt));
    rdd("data", context.parallelize(List.of(attempt), 1));
    Broadcast<Integer> factor = context.broadcast(attempt);
    rdd("broadcast", five.map(n -> n * factor.value()));
    rdd("clock", five.map(n -> n + (int) Math.min(0, System.currentTimeMillis())));
    rdd("random", five.map(n -> n + noise()));
    rdd("seeded", five.map(n -> n + new Random(n).nextInt(1)));
    LongAccumulator seen = spark.sparkContext().longAccumulator();
    rdd(
        "accumulator",
        five.map(
            n -> {
              seen.add(n);
              return n;
            }));
    Facts.say("seen", seen.value());
    // The second attempt goes round the other way, and takes one step that the first did not.
    for (int step : attempt == 1 ? List.of(1, 2) : List.of(3, 2, 1)) {
      rdd("loop" + step, five.map(n -> n * step));
    }
    rdd("fromQuery", spark.range(5, 6, 1, 1).javaRDD());
  }

  private void datasets(int attempt) {
    Dataset<Row> five = spark.range(5, 6, 1, 1).toDF();
    Dataset<Long> parent = dataset("rows", five.groupBy("id").count().select("id"), true);
    dataset("rowsOfRows", parent.selectExpr("value + 1"), true);
    dataset("lazyRows", five.selectExpr("transform(array(id), x -> x + 2)[0]"), false);
    dataset("sameRows", spark.read().text(folder + "/same.txt").selectExpr("bigint(value)"), true);
    Dataset<Long> changed =
        dataset(
            "changedRows",
            spark.read().text(folder + "/changed.txt").selectExpr("bigint(value)"),
            true);
    dataset("rowsOfChanged", changed.selectExpr("value + 1"), true);
    dataset("literal", five.selectExpr("id * " + attempt), true);
    dataset("now", five.where("current_timestamp() > timestamp'2000-01-01'"), true);
    dataset("rand", five.where("rand() + id > 5.0 - 1e-9 * id"), true);
    dataset("seededRand", five.where("rand(1) + id > 5.0 - 1e-9 * id"), true);
  }

  private void threads(List<Integer> order) throws InterruptedException {
    for (int factor : order) {
      Thread thread =
          new Thread(
              () ->
                  dataset(
                      "thread" + factor,
                      spark.range(1, 2, 1, 1).selectExpr("id * " + factor),
                      true));
      thread.start();
      thread.join();
    }
  }

  private static int noise() {
    return (int) Math.floor(Math.random());
  }

  private <T> void rdd(String name, JavaRDD<T> source) {
    String counts = folder;
    JavaRDD<T> counted =
        source.map(
            value -> {
              Facts.count(counts, name);
              return value;
            });
    counted.checkpoint();
    Facts.say(name, counted.collect().get(0));
  }

  private Dataset<Long> dataset(String name, Dataset<Row> source, boolean eager) {
    String counts = folder;
    MapFunction<Row, Long> counting =
        row -> {
          Facts.count(counts, name);
          return row.getLong(0);
        };
    Dataset<Long> rows = source.map(counting, Encoders.LONG()).checkpoint(eager);
    Facts.say(name, rows.collectAsList().get(0));
    return rows;
  }
}

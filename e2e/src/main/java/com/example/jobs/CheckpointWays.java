package com.example.jobs;

import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.spark.HashPartitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.LogicalRDD;
import org.apache.spark.util.LongAccumulator;
import scala.Tuple2;

/** Checkpoints in every way that Spark offers, and says how often rows were computed. */
public final class CheckpointWays {
  private static final int ROWS = 100;

  private CheckpointWays() {}

  public static void main(String[] args) {
    SparkSession spark =
        SparkSession.builder().config("spark.sql.autoBroadcastJoinThreshold", -1).getOrCreate();

    LongAccumulator rddRows = spark.sparkContext().longAccumulator();
    JavaPairRDD<Integer, Integer> pairs =
        Facts.numbers(spark, ROWS, 2)
            .mapToPair(n -> new Tuple2<>(n, n))
            .partitionBy(new HashPartitioner(3))
            .mapValues(
                n -> {
                  rddRows.add(1);
                  return n;
                });
    pairs.checkpoint();
    Facts.say("rdd.atCall", rddRows.value());
    pairs.take(1);
    Facts.say("rdd.rows", pairs.count() + " " + rddRows.value());
    Facts.say("rdd.lineage", pairs.toDebugString().lines().count());
    Facts.say(
        "rdd.shuffles",
        pairs.join(pairs).toDebugString().contains("Shuffled") || !pairs.partitioner().isPresent());

    dataset(spark, "eager", rows -> rows.checkpoint());
    dataset(spark, "lazy", rows -> rows.checkpoint(false));
    dataset(spark, "local", rows -> rows.localCheckpoint());

    JavaRDD<Integer> flaky =
        Facts.numbers(spark, ROWS, 2)
            .map(
                n -> {
                  if (n == 70 && TaskContext.get().attemptNumber() == 0) {
                    throw new IllegalStateException("the first attempt fails half way");
                  }
                  return n;
                })
            .filter(n -> n >= 50);
    flaky.checkpoint();
    Facts.say("retried", flaky.reduce(Integer::sum));

    Dataset<Row> grouped =
        spark
            .range(0, ROWS, 1, 2)
            .selectExpr("id % 10 AS k", "id")
            .groupBy("k")
            .count()
            .checkpoint();
    Facts.say(
        "grouped.atCall", ((LogicalRDD) grouped.queryExecution().logical()).rdd().isCheckpointed());
    Facts.say("grouped.exchanges", exchanges(grouped.groupBy("k").max("count")));
    Dataset<Row> sorted =
        spark
            .range(0, ROWS, 1, 2)
            .repartition(3, org.apache.spark.sql.functions.col("id"))
            .sortWithinPartitions("id")
            .toDF()
            .checkpoint();
    Dataset<Row> joined = sorted.join(sorted, "id");
    Facts.say("sorted.exchanges", exchanges(joined));
    Facts.say("sorted.sorts", joined.queryExecution().executedPlan().toString().contains("Sort ["));
    Facts.say(
        "sorted.rows",
        joined.count() + " " + sorted.queryExecution().optimizedPlan().stats().rowCount().get());

    if (List.of(args).contains("loop")) {
      Facts.say("selfJoin", selfJoins(spark));
    }
    if (List.of(args).contains("large")) {
      // One partition of more than twice the executor's heap.
      JavaRDD<byte[]> large = Facts.numbers(spark, 1536, 1).map(n -> new byte[1 << 20]);
      large.checkpoint();
      Facts.say("large", large.map(bytes -> (long) bytes.length).reduce(Long::sum));
    }
    spark.stop();
  }

  /** Spark's own estimate of the size has three times as many digits after each round. */
  private static long selfJoins(SparkSession spark) {
    Dataset<Row> rows = spark.range(0, 20, 1, 1).toDF();
    for (int round = 0; round < 8; round++) {
      rows = rows.join(rows, "id").join(rows, "id").localCheckpoint(round % 4 != 0);
      int bits = rows.queryExecution().optimizedPlan().stats().sizeInBytes().bitLength();
      if (bits > (round % 4 != 0 ? 16 : Long.SIZE)) {
        throw new IllegalStateException("The size of round " + round + " has " + bits + " bits");
      }
    }
    return rows.count();
  }

  private static void dataset(
      SparkSession spark, String name, UnaryOperator<Dataset<Long>> checkpoint) {
    LongAccumulator computed = spark.sparkContext().longAccumulator();
    MapFunction<Long, Long> counting =
        n -> {
          computed.add(1);
          return n;
        };
    Dataset<Long> rows =
        checkpoint.apply(spark.range(0, ROWS, 1, 2).map(counting, Encoders.LONG()));
    Facts.say(name + ".atCall", computed.value());
    rows.count();
    Facts.say(
        name + ".rows",
        rows.collectAsList().stream().mapToLong(n -> n).sum() + " " + computed.value());
  }

  private static long exchanges(Dataset<Row> query) {
    return query
        .queryExecution()
        .executedPlan()
        .toString()
        .lines()
        .filter(line -> line.contains("Exchange"))
        .count();
  }
}

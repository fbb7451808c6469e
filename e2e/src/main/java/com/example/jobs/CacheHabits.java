package com.example.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Serializable;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.storage.StorageLevel;

/** Uses caches in the many harmless ways that jobs do, and sets what the manifest decides. */
public final class CacheHabits {
  private record Point(int x, List<String> tags, Map<String, Integer> weights)
      implements Serializable {}

  private CacheHabits() {}

  public static void main(String[] args) {
    SparkSession spark =
        SparkSession.builder()
            .master("local[*]")
            .config("spark.executor.memory", "16g")
            .config("spark.driver.memory", "8g")
            .config("spark.memory.offHeap.size", "2g")
            .getOrCreate();
    spark.sparkContext().setCheckpointDir(args[0]);
    Facts.say(
        "executor",
        Facts.numbers(spark, 1, 1)
            .map(
                n ->
                    SparkEnv.get().executorId().matches("\\d+")
                        + " "
                        + (Runtime.getRuntime().maxMemory() >> 20))
            .first());
    Facts.say(
        "args",
        Base64.getEncoder()
            .encodeToString(
                String.join("|", List.of(args).subList(1, args.length)).getBytes(UTF_8)));

    JavaRDD<Integer> twice =
        Facts.numbers(spark, 40, 4).map(n -> n).setName("twice").cache().cache();
    twice.take(1);
    twice.take(1);
    try {
      twice.persist(StorageLevel.DISK_ONLY());
    } catch (UnsupportedOperationException refused) {
      Facts.say("second level", "refused");
    }

    JavaRDD<Integer> dropped = Facts.numbers(spark, 40, 4).map(n -> n).setName("dropped").cache();
    dropped.count();
    dropped.count();
    dropped.unpersist(true);
    Facts.say("after unpersist", dropped.getStorageLevel().isValid());
    dropped.count();

    JavaRDD<Integer> local = Facts.numbers(spark, 40, 4).map(n -> n).setName("local").cache();
    local.rdd().localCheckpoint();
    Facts.say(
        "local",
        local.count()
            + local.count()
            + " "
            + local.getStorageLevel().useDisk()
            + " "
            + local.rdd().isCheckpointed());

    Dataset<Row> shown =
        spark.range(0, 1000, 1, 8).withColumn("double", functions.expr("id * 2")).cache().cache();
    shown.show(1);
    shown.limit(1).collectAsList();

    JavaRDD<Point> points =
        Facts.numbers(spark, 4, 2)
            .map(n -> new Point(n, List.of("a" + n), Map.of("w", n)))
            .setName("points")
            .cache();
    points.count();
    Facts.say(
        "points", points.repartition(1).collect().stream().map(Point::toString).sorted().toList());

    JavaRDD<Integer> stored = Facts.numbers(spark, 40, 4).map(n -> n);
    stored.checkpoint();
    Facts.say("checkpointed", stored.count() + " " + stored.isCheckpointed());
    spark.stop();
  }
}

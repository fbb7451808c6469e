package com.example.jobs;

import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.LongAccumulator;

/** Makes each of the mistakes that advice is given for. */
public final class CacheFaults {
  private static final int MIB = 1 << 20;

  private CacheFaults() {}

  public static void main(String[] args) {
    SparkSession spark = SparkSession.builder().getOrCreate();

    JavaRDD<Integer> once = Facts.numbers(spark, 4, 4).map(n -> n).setName("once").cache();
    once.count();

    JavaRDD<Integer> slow = Facts.numbers(spark, 1, 1).map(CacheFaults::slowly).setName("slow");
    Dataset<Long> slowRows =
        spark.range(0, 1, 1, 1).map((MapFunction<Long, Long>) CacheFaults::slowly, Encoders.LONG());
    for (int pass = 0; pass < 3; pass++) {
      int factor = pass;
      slow.map(n -> n * factor).count();
      slowRows.selectExpr("value * " + pass).collectAsList();
    }

    JavaRDD<byte[]> skewed =
        Facts.numbers(spark, 4, 4)
            .map(n -> new byte[n == 0 ? 24 * MIB : 1024])
            .setName("skewed")
            .cache();
    skewed.count();
    skewed.count();

    JavaRDD<Integer> copied =
        Facts.numbers(spark, 2, 2)
            .map(n -> n)
            .setName("copied")
            .persist(StorageLevel.MEMORY_ONLY_2());
    copied.count();
    copied.count();

    List.of(once, skewed, copied).forEach(dataset -> dataset.unpersist(true));

    LongAccumulator computed = spark.sparkContext().longAccumulator();
    JavaRDD<byte[]> large =
        Facts.numbers(spark, 8, 8)
            .flatMap(
                n -> {
                  computed.add(1);
                  return Stream.generate(() -> new byte[MIB / 8]).limit(8 * 40).iterator();
                })
            .setName("large")
            .cache();
    for (int pass = 0; pass < 3; pass++) {
      large.count();
    }
    Facts.say("large.computed", computed.value());
    Facts.say(
        "large.cached",
        spark
            .sparkContext()
            .env()
            .blockManager()
            .master()
            .getMatchingBlockIds(block -> block.name().startsWith("rdd_" + large.id() + "_"), false)
            .size());

    spark.stop();
  }

  private static <T> T slowly(T value) throws InterruptedException {
    Thread.sleep(1100);
    return value;
  }
}

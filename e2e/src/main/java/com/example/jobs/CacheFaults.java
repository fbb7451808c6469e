package com.example.jobs;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.LongAccumulator;

/**
 * Makes each of the mistakes that advice is given for. With an argument, it follows that advice.
 */
public final class CacheFaults {
  private static final int MIB = 1 << 20;

  private CacheFaults() {}

  public static void main(String[] args) {
    boolean mended = args.length > 0;
    SparkSession spark = SparkSession.builder().getOrCreate();

    JavaRDD<byte[]> once =
        Facts.numbers(spark, 4, 4).map(n -> new byte[5 * MIB]).setName("once").cache();
    once.count();

    JavaRDD<Integer> slow = Facts.numbers(spark, 1, 1).map(CacheFaults::slowly).setName("slow");
    Dataset<Long> slowRows =
        spark.range(0, 1, 1, 1).map((MapFunction<Long, Long>) CacheFaults::slowly, Encoders.LONG());
    if (mended) {
      slow.cache();
      slowRows.cache();
    }
    for (int pass = 0; pass < 3; pass++) {
      int factor = pass;
      slow.map(n -> n * factor).count();
      slowRows.selectExpr("value * " + pass).collectAsList();
    }

    JavaRDD<byte[]> uneven = Facts.numbers(spark, 4, 4).flatMap(n -> blocks(n == 0 ? 8 * 24 : 1));
    JavaRDD<byte[]> skewed = (mended ? uneven.repartition(4) : uneven).setName("skewed").cache();
    skewed.count();
    skewed.count();

    JavaRDD<Integer> copied =
        Facts.numbers(spark, 2, 2)
            .map(n -> n)
            .setName("copied")
            .persist(mended ? StorageLevel.MEMORY_ONLY() : StorageLevel.MEMORY_ONLY_2());
    copied.count();
    copied.count();

    List.of(once, skewed, copied).forEach(dataset -> dataset.unpersist(true));

    List<JavaRDD<byte[]>> rounds = new ArrayList<>();
    for (int round = 0; round < 5; round++) {
      JavaRDD<byte[]> work =
          Facts.numbers(spark, 1, 1).map(n -> noise(9 * MIB)).persist(StorageLevel.DISK_ONLY());
      rounds.add(work);
      work.count();
      work.count();
      if (mended) {
        work.unpersist(true);
      }
    }

    LongAccumulator computed = spark.sparkContext().longAccumulator();
    JavaRDD<byte[]> large =
        Facts.numbers(spark, 8, 8)
            .flatMap(
                n -> {
                  computed.add(1);
                  return blocks(8 * 40);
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

    // Spark would release the rounds that no variable holds.
    Facts.say("rounds", rounds.size());
    spark.stop();
  }

  /** Zeros would shrink to nothing on disk. */
  private static byte[] noise(int size) {
    byte[] bytes = new byte[size];
    new Random(1).nextBytes(bytes);
    return bytes;
  }

  private static Iterator<byte[]> blocks(int count) {
    return Stream.generate(() -> new byte[MIB / 8]).limit(count).iterator();
  }

  private static <T> T slowly(T value) throws InterruptedException {
    Thread.sleep(1100);
    return value;
  }
}

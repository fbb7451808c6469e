package com.example.jobs;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;

/**
 * Caches the named workloads one after another and makes passes over each: {@code Workloads
 * <passes> <name>...}. A "#" and any text may follow a name. They are sized for two executors with
 * 640 MiB of heap.
 */
public final class Workloads {
  private static final int PARTITIONS = 16;

  private Workloads() {}

  /** Java's serializer and Kryo both fail on it. */
  private static final class Unserializable {
    final byte[] load = new byte[1 << 16];
    final Thread owner = Thread.currentThread();
  }

  public static void main(String[] args) {
    SparkSession spark = SparkSession.builder().getOrCreate();
    for (String name : List.of(args).subList(1, args.length)) {
      JavaRDD<Object> data =
          Facts.numbers(spark, PARTITIONS, PARTITIONS)
              .flatMap(n -> records(name.split("#")[0], n).iterator())
              .setName(name)
              .cache();
      Facts.numbers(spark, 8, 8).map(n -> n).count();
      long start = System.nanoTime();
      long total = 0;
      for (int pass = 0; pass < Integer.parseInt(args[0]); pass++) {
        total += data.map(Workloads::weigh).reduce(Long::sum);
      }
      Facts.say(name + ".millis", (System.nanoTime() - start) / 1_000_000);
      Facts.say(name + ".total", total);
      Facts.say(name + ".level", data.getStorageLevel().description());
      // Spark keeps its lock on a block that it failed to serialize for another executor.
      data.unpersist(!name.startsWith("unserializable"));
    }
    spark.stop();
  }

  private static Stream<Object> records(String name, int partition) {
    SplittableRandom random = new SplittableRandom(partition);
    return switch (name) {
      case "fits" -> Stream.<Object>generate(() -> noise(random)).limit(160);
      case "fitsSerialized" -> Stream.<Object>generate(() -> smallNumbers(random)).limit(18_000);
      case "dearObjects" ->
          Stream.<Object>generate(() -> dearNumbers(random, partition)).limit(18_000);
      case "smallObjects" -> Stream.<Object>generate(() -> smallNumbers(random)).limit(4_000);
      case "costly" -> Stream.<Object>generate(() -> noise(random)).limit(640);
      case "unserializable" -> Stream.<Object>generate(Unserializable::new).limit(640);
      default -> throw new IllegalArgumentException(name);
    };
  }

  /** 2 KiB as objects, and a fifth of that in Kryo's form. */
  private static Short[] smallNumbers(SplittableRandom random) {
    Short[] numbers = new Short[100];
    Arrays.setAll(
        numbers, i -> (short) (1000 * StrictMath.log1p(StrictMath.exp(random.nextDouble()))));
    return numbers;
  }

  /**
   * AUTO times the first partitions. These take so much longer to compute than to deserialize that
   * a busy machine cannot turn the two around.
   */
  private static Short[] dearNumbers(SplittableRandom random, int partition) {
    Short[] numbers = smallNumbers(random);
    for (int again = 0; partition < 4 && again < 7; again++) {
      numbers[again] = smallNumbers(random)[again];
    }
    return numbers;
  }

  private static byte[] noise(SplittableRandom random) {
    byte[] bytes = new byte[1 << 16];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) (1000 * Math.log(random.nextDouble()));
    }
    return bytes;
  }

  private static long weigh(Object record) {
    if (record instanceof Unserializable held) {
      return (long) held.load.length + (held.owner == null ? 1 : 0);
    }
    return record instanceof Short[] numbers ? numbers[7] : ((byte[]) record)[7];
  }
}

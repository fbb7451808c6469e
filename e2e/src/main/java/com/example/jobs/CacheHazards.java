package com.example.jobs;

import java.io.Serializable;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;

/** Caches records that are right at the code's level only. Tests set another level by name. */
public final class CacheHazards {
  private CacheHazards() {}

  private static final class Unserializable {
    final Thread owner = Thread.currentThread();
  }

  private static final class Indexed implements Serializable {
    private static final long serialVersionUID = 1;
    transient int index;

    Indexed(int index) {
      this.index = index;
    }
  }

  public static void main(String[] args) {
    SparkSession first = SparkSession.builder().getOrCreate();
    for (String name : List.of("threads", "local threads")) {
      JavaRDD<Unserializable> threads =
          Facts.numbers(first, 4, 2).map(n -> new Unserializable()).cache().setName(name);
      if (name.startsWith("local")) {
        threads.rdd().localCheckpoint();
      }
      Facts.say(name, threads.count() + threads.filter(held -> held.owner != null).count());
    }

    JavaRDD<Indexed> indexed =
        Facts.numbers(first, 4, 2).map(n -> new Indexed(n + 1)).cache().setName("transient");
    Facts.say("transient", indexed.map(record -> record.index).collect());

    for (String name : List.of("reused", "reused uncached")) {
      JavaRDD<int[]> reused = reusing(first).persist(StorageLevel.MEMORY_ONLY_SER()).setName(name);
      Facts.say(name, reused.collect().stream().map(record -> record[0]).toList());
    }

    JavaRDD<Double> random =
        Facts.numbers(first, 4, 2).map(n -> Math.random()).cache().setName("random");
    Facts.say("random", List.copyOf(random.collect()).equals(List.copyOf(random.collect())));

    JavaRDD<Integer> pooled = Facts.numbers(first, 4, 2).setName("pooled");
    CompletableFuture.supplyAsync(pooled::cache).join().count();
    first.stop();

    SparkSession second = SparkSession.builder().getOrCreate();
    Facts.numbers(second, 4, 2).map(n -> n).setName("second").cache().count();
    second.stop();
  }

  /** Gives one array again and again, as Hadoop's readers give one Writable. */
  private static JavaRDD<int[]> reusing(SparkSession spark) {
    int[] shared = new int[1];
    return Facts.numbers(spark, 3, 1)
        .map(
            n -> {
              shared[0] = n;
              return shared;
            });
  }
}

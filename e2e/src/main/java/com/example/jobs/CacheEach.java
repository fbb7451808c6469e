package com.example.jobs;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.BlockStatus;
import org.apache.spark.storage.RDDBlockId;
import org.apache.spark.storage.RDDInfo;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.LongAccumulator;

/**
 * Caches one dataset for each name given, reads it twice, and says what Spark itself holds. A name
 * that starts with "table" is cached by SQL.
 */
public final class CacheEach {
  private static final int PARTITIONS = 3;

  private CacheEach() {}

  public static void main(String[] names) throws TimeoutException {
    SparkSession spark = SparkSession.builder().getOrCreate();
    SparkContext context = spark.sparkContext();
    List<Object> kept = new ArrayList<>();
    for (String name : names) {
      LongAccumulator computed = context.longAccumulator();
      kept.add(
          name.startsWith("table") ? table(spark, name, computed) : rdd(spark, name, computed));
      Facts.say(name + ".computed", computed.value());
    }

    context.listenerBus().waitUntilEmpty();
    for (RDDInfo info : context.getRDDStorageInfo()) {
      String name = info.name().replace("In-memory table ", "");
      List<BlockStatus> copies = new ArrayList<>();
      for (int partition = 0; partition < PARTITIONS; partition++) {
        // An iterator is the same type under both Scalas.
        context
            .env()
            .blockManager()
            .master()
            .getBlockStatus(new RDDBlockId(info.id(), partition), true)
            .valuesIterator()
            .foreach(copies::add);
      }
      Facts.say(name + ".cached", info.numCachedPartitions());
      Facts.say(name + ".memory", info.memSize());
      Facts.say(name + ".disk", info.diskSize());
      Facts.say(name + ".copies", copies.size() / PARTITIONS);
      Facts.say(
          name + ".places",
          copies.stream().map(CacheEach::place).collect(Collectors.toCollection(TreeSet::new)));
    }
    Facts.say("kept", kept.size());
  }

  private static Object rdd(SparkSession spark, String name, LongAccumulator computed) {
    JavaRDD<String> words =
        Facts.numbers(spark, 300, PARTITIONS)
            .mapPartitions(
                numbers -> {
                  computed.add(1);
                  return numbers;
                })
            .map(n -> "word " + n)
            .cache()
            .setName(name);
    words.count();
    words.count();
    Facts.say(name + ".level", words.getStorageLevel().description());
    return words;
  }

  private static Object table(SparkSession spark, String name, LongAccumulator computed) {
    spark
        .range(0, 300, 1, PARTITIONS)
        .mapPartitions(
            (MapPartitionsFunction<Long, Long>)
                numbers -> {
                  computed.add(1);
                  return numbers;
                },
            Encoders.LONG())
        .createOrReplaceTempView(name);
    spark.sql("CACHE LAZY TABLE " + name);
    Dataset<Row> table = spark.table(name);
    table.collectAsList();
    table.collectAsList();
    Facts.say(name + ".level", table.storageLevel().description());
    return table;
  }

  private static String place(BlockStatus block) {
    StorageLevel level = block.storageLevel();
    if (block.memSize() == 0) {
      return "disk";
    }
    return level.useOffHeap() ? "off-heap" : level.deserialized() ? "objects" : "bytes";
  }
}

package com.example.jobs;

import java.io.File;
import java.io.IOException;
import org.apache.hadoop.fs.FileSystem;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.sql.SparkSession;
import scala.Tuple2;

/**
 * An RDD loop that checkpoints every round: {@code Loop <folder> <rounds> <milliseconds a task>}.
 * It dies once, after the round that a file "die-after-N" in the folder names. With a file
 * "close-file-systems" there, it closes Hadoop's clients after each round.
 */
public final class Loop {
  public static final int KEYS = 4_000;
  public static final int PARTITIONS = 4;

  private Loop() {}

  public static void main(String[] args) throws IOException {
    String folder = args[0];
    int pause = Integer.parseInt(args[2]);
    SparkSession spark = SparkSession.builder().getOrCreate();
    HashPartitioner partitioner = new HashPartitioner(PARTITIONS);
    JavaPairRDD<Integer, Long> state =
        Facts.numbers(spark, KEYS, PARTITIONS).mapToPair(n -> new Tuple2<>(n, (long) n));
    for (int round = 1; round <= Integer.parseInt(args[1]); round++) {
      int now = round;
      state =
          state
              .mapPartitionsToPair(
                  pairs -> {
                    Facts.count(folder, "round-" + now);
                    Thread.sleep(pause);
                    return pairs;
                  })
              .mapToPair(pair -> new Tuple2<>((pair._1() * 7 + now) % KEYS, step(pair._2(), now)))
              .reduceByKey(partitioner, Long::sum);
      state.checkpoint();
      state.count();
      Facts.say("round", round);
      if (new File(folder, "close-file-systems").exists()) {
        FileSystem.closeAll();
      }
      if (new File(folder, "die-after-" + round).delete()) {
        Runtime.getRuntime().halt(9);
      }
    }
    Facts.say("answer", state.map(pair -> pair._1() * pair._2()).reduce(Long::sum));
    spark.stop();
  }

  private static long step(long value, int round) {
    return (value * 31 + round) % 1_000_003;
  }
}

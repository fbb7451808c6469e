package com.example.jobs;

import org.apache.spark.sql.SparkSession;

/** Says when its first task had finished, and on which Spark. */
public final class FirstTask {
  private FirstTask() {}

  public static void main(String[] args) {
    SparkSession spark = SparkSession.builder().getOrCreate();
    Facts.numbers(spark, 1, 1).map(n -> n + 1).collect();
    Facts.say("finished", System.currentTimeMillis());
    Facts.say("version", spark.version());
    spark.stop();
  }
}

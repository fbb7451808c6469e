package com.example.jobs;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** A Dataset loop that checkpoints every round, and dies once just before its end. */
public final class LongLoop {
  private LongLoop() {}

  public static void main(String[] args) {
    SparkSession spark = SparkSession.builder().getOrCreate();
    Dataset<Row> first = spark.range(0, 100, 1, 2).toDF().checkpoint();
    Dataset<Row> state = first;
    for (int round = 0; round < Integer.parseInt(args[1]); round++) {
      state = state.selectExpr("id + 1 AS id").checkpoint();
    }
    Facts.say("answer", state.union(first).selectExpr("sum(id)").first().getLong(0));
    if (Facts.once(args[0], "attempt")) {
      Runtime.getRuntime().halt(9);
    }
    spark.stop();
  }
}

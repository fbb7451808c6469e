package com.example.jobs;

import java.io.Serializable;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import scala.Tuple2;

/** Fails in the way that its argument names. */
public final class Failing {
  /** Not registered with Kryo. */
  public static final class Stranger implements Serializable {
    private static final long serialVersionUID = 1;
  }

  private Failing() {}

  public static void main(String[] args) {
    SparkSession spark = SparkSession.builder().getOrCreate();
    JavaRDD<Integer> one = Facts.numbers(spark, 1, 1);
    switch (args[0]) {
      case "unregistered" -> one.map(n -> new Stranger()).collect();
      case "buffer" ->
          one.mapToPair(n -> new Tuple2<>(n, new byte[0]))
              .foldByKey(new byte[4 << 20], (a, b) -> a)
              .count();
      case "result" -> one.map(n -> new byte[4 << 20]).collect();
      case "exception" -> one.map(n -> 1 / n).collect();
      default -> throw new IllegalArgumentException(args[0]);
    }
  }
}

package com.example.jobs;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** How a job tells a test what it saw and did. */
public final class Facts {
  private Facts() {}

  /** On the driver: a line of its log. */
  public static void say(String name, @Nullable Object value) {
    System.out.println("fact " + name + " = " + value);
  }

  /** In any JVM: one more byte in a file, so that work can be counted across attempts. */
  public static void count(String folder, String name) {
    try {
      Files.write(
          Path.of(folder, name + ".count"),
          new byte[1],
          StandardOpenOption.CREATE,
          StandardOpenOption.APPEND);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** True the first time that it is asked in any attempt, by any JVM. */
  public static boolean once(String folder, String name) {
    try {
      return new File(folder, name + ".once").createNewFile();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static JavaSparkContext context(SparkSession spark) {
    return JavaSparkContext.fromSparkContext(spark.sparkContext());
  }

  /** The numbers from 0, in slices of equal size. */
  public static JavaRDD<Integer> numbers(SparkSession spark, int count, int partitions) {
    return context(spark).parallelize(IntStream.range(0, count).boxed().toList(), partitions);
  }
}

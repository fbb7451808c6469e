package com.example;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.sql.SparkSession;

/** Caches 480 MiB of simulated sensor readings and makes three passes over them. */
public final class Readings {
  private static final int SENSORS = 12;
  private static final int DAYS = 640;
  private static final int SAMPLES_A_DAY = 8192;

  private Readings() {}

  public static void main(String[] args) {
    SparkSession spark = SparkSession.builder().appName("Readings").getOrCreate();
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());

    FlatMapFunction<Integer, double[]> simulate =
        sensor -> IntStream.range(0, DAYS).mapToObj(day -> day(sensor, day)).iterator();
    JavaRDD<double[]> readings =
        context
            .parallelize(IntStream.range(0, SENSORS).boxed().toList(), SENSORS)
            .flatMap(simulate);
    readings.setName("readings").cache();

    for (double limit : new double[] {0.5, 0.9, 0.99}) {
      long above =
          readings.map(day -> Arrays.stream(day).filter(x -> x > limit).count()).reduce(Long::sum);
      System.out.println("above " + limit + ": " + above);
    }
    spark.stop();
  }

  private static double[] day(int sensor, int day) {
    double[] samples = new double[SAMPLES_A_DAY];
    Arrays.setAll(samples, i -> Math.sin((sensor + 1) * (day + i / (double) SAMPLES_A_DAY)));
    return samples;
  }
}

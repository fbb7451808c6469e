package com.example.jobs;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.SparkFiles;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;

/** Says what an executor finds of the libraries and files that came with the job. */
public final class UsesLibraries {
  private UsesLibraries() {}

  public static void main(String[] classes) {
    SparkSession spark = SparkSession.builder().getOrCreate();
    JavaRDD<Integer> one = Facts.numbers(spark, 1, 1).cache();
    for (String name : classes) {
      Facts.say(
          name,
          one.map(
                  n ->
                      new File(
                              Class.forName(
                                      name, true, Thread.currentThread().getContextClassLoader())
                                  .getProtectionDomain()
                                  .getCodeSource()
                                  .getLocation()
                                  .getPath())
                          .getName())
              .first());
    }
    Facts.say("file", one.map(n -> Files.readString(Path.of(SparkFiles.get("notes.txt")))).first());
    spark.stop();
  }
}

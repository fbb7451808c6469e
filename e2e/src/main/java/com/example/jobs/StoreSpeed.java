package com.example.jobs;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Random;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;

/**
 * Times tasks that only write and read files: {@code StoreSpeed <folder> <bytes> <files> <times>}.
 */
public final class StoreSpeed {
  private static final int CHUNK = 64 * 1024;

  private StoreSpeed() {}

  public static void main(String[] args) {
    SparkSession spark = SparkSession.builder().getOrCreate();
    SerializableConfiguration settings =
        new SerializableConfiguration(spark.sparkContext().hadoopConfiguration());
    int files = Integer.parseInt(args[2]);
    long length = Long.parseLong(args[1]) / files;
    for (int time = 0; time < Integer.parseInt(args[3]); time++) {
      String folder = args[0] + "/" + time;
      JavaRDD<String> names = Facts.numbers(spark, files, files).map(file -> folder + "/" + file);
      long start = System.nanoTime();
      names.foreach(name -> write(new Path(name), length, settings));
      long written = System.nanoTime();
      Facts.say("write#" + time, (written - start) / 1_000_000);
      Facts.say("bytes", names.map(name -> read(new Path(name), settings)).reduce(Long::sum));
      Facts.say("read#" + time, (System.nanoTime() - written) / 1_000_000);
    }
    spark.stop();
  }

  private static void write(Path file, long length, SerializableConfiguration settings)
      throws IOException {
    byte[] chunk = new byte[CHUNK];
    new Random(1).nextBytes(chunk);
    try (OutputStream out = file.getFileSystem(settings.value()).create(file)) {
      for (long left = length; left > 0; left -= CHUNK) {
        out.write(chunk, 0, (int) Math.min(left, CHUNK));
      }
    }
  }

  private static long read(Path file, SerializableConfiguration settings) throws IOException {
    FileSystem store = file.getFileSystem(settings.value());
    try (InputStream in = store.open(file)) {
      return in.transferTo(OutputStream.nullOutputStream());
    }
  }
}

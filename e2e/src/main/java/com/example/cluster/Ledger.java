package com.example.cluster;

import java.io.IOException;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Appends a hundred rows in each round, with a checkpoint and a cache, and then counts them. After
 * each round it leaves an empty file named for the time and its pod. The answer is a file's name
 * too, because a fault may delete the pod, and its log, just as the job ends.
 */
public final class Ledger {
  private Ledger() {}

  public static void main(String[] args) throws IOException {
    String folder = args[0];
    int rounds = Integer.parseInt(args[1]);
    SparkSession spark = SparkSession.builder().getOrCreate();
    FileSystem files = new Path(folder).getFileSystem(spark.sparkContext().hadoopConfiguration());
    Dataset<Row> rows = spark.range(0, 100, 1, 2).toDF();
    for (int round = 0; round < rounds; round++) {
      rows = rows.selectExpr("id + 100 AS id").checkpoint().cache();
      rows.write().mode("append").parquet(folder + "/rows");
      files
          .create(
              new Path(
                  folder + "/marks", System.currentTimeMillis() + "-" + System.getenv("HOSTNAME")))
          .close();
    }
    Row found =
        spark
            .read()
            .parquet(folder + "/rows")
            .selectExpr("count(*)", "count(DISTINCT id)", "sum(id)")
            .first();
    files.create(new Path(folder + "/answer", found.mkString("-"))).close();
  }
}

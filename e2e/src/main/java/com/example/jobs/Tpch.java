package com.example.jobs;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Times TPC-H's queries, once each. Its arguments are the folders of the tables and the queries.
 */
public final class Tpch {
  public static final int QUERIES = 22;

  private static final List<String> TABLES =
      List.of("customer", "lineitem", "nation", "orders", "part", "partsupp", "region", "supplier");

  private Tpch() {}

  public static void main(String[] args) throws IOException {
    SparkSession spark = SparkSession.builder().getOrCreate();
    for (String table : TABLES) {
      spark.read().parquet(args[0] + "/" + table + ".parquet").createOrReplaceTempView(table);
    }
    for (int query = 1; query <= QUERIES; query++) {
      String text = Files.readString(Path.of(args[1], "q" + query + ".sql"));
      long start = System.nanoTime();
      List<Row> rows = spark.sql(text).collectAsList();
      Facts.say("millis " + query, (System.nanoTime() - start) / 1_000_000);
      Facts.say(
          "rows " + query,
          rows.size() + " " + rows.stream().map(Row::toString).sorted().toList().hashCode());
    }
    spark.stop();
  }
}

package com.example;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.sum;

import java.util.Locale;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * PageRank over an edge list: {@code PageRank <edges> <rounds> <rounds between checkpoints>}.
 *
 * <p>The edges are a text file of "from to" lines, or {@code generated:<pages>}. Every page starts
 * with rank 1; in each round it gets 0.15, plus 0.85 of what the pages that link to it pass on.
 */
public final class PageRank {
  private static final String GENERATED = "generated:";

  private PageRank() {}

  public static void main(String[] args) {
    int rounds = Integer.parseInt(args[1]);
    int checkpointEvery = Integer.parseInt(args[2]);
    SparkSession spark = SparkSession.builder().appName("PageRank").getOrCreate();

    Dataset<Row> edges = edges(spark, args[0]);
    Dataset<Row> degrees = edges.groupBy("source").agg(count("*").as("degree"));
    // Each page also passes nothing to itself, so that one without a link to it keeps its row.
    Dataset<Row> pages = edges.selectExpr("explode(array(source, target)) AS page").distinct();
    Dataset<Row> links =
        edges
            .join(degrees, "source")
            .selectExpr("source", "target", "1d / degree AS share")
            .union(pages.selectExpr("page", "page", "0d"))
            .cache();

    Dataset<Row> ranks = pages.withColumn("rank", lit(1.0));
    for (int round = 1; round <= rounds; round++) {
      ranks =
          links
              .join(ranks.withColumnRenamed("page", "source"), "source")
              .groupBy(col("target").as("page"))
              .agg(expr("0.15d + 0.85d * sum(rank * share)").as("rank"));
      if (round % checkpointEvery == 0) {
        ranks = ranks.checkpoint();
        System.out.println("round " + round + " of " + rounds);
      }
    }

    for (Row top : ranks.orderBy(col("rank").desc(), col("page")).takeAsList(10)) {
      System.out.printf(Locale.ROOT, "rank %d %.6f%n", top.getLong(0), top.getDouble(1));
    }
    System.out.printf(Locale.ROOT, "total %.4f%n", ranks.agg(sum("rank")).first().getDouble(0));
    spark.stop();
  }

  /** In a generated graph, page p links to (p * p + 31 * k * k + k) mod pages, for k in 1..5. */
  private static Dataset<Row> edges(SparkSession spark, String from) {
    if (from.startsWith(GENERATED)) {
      long pages = Long.parseLong(from.substring(GENERATED.length()));
      return spark
          .range(pages)
          .selectExpr("id", "explode(sequence(1, 5)) AS k")
          .select(col("id").as("source"), expr("id * id + 31 * k * k + k").mod(pages).as("target"));
    }
    return spark
        .read()
        .text(from)
        .where("trim(value) != '' AND NOT startswith(value, '#')")
        .selectExpr("split(trim(value), '\\\\s+') AS ends")
        .selectExpr("bigint(ends[0]) AS source", "bigint(ends[1]) AS target");
  }
}

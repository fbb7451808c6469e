package com.example;

import java.util.Locale;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.ml.recommendation.ALS;
import org.apache.spark.ml.recommendation.ALSModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Trains MLlib's ALS on generated ratings: {@code Recommend <iterations>}. Without a checkpoint
 * folder, its lineage grows until the driver's stack overflows.
 */
public final class Recommend {
  private Recommend() {}

  public static void main(String[] args) {
    SparkSession spark = SparkSession.builder().appName("Recommend").getOrCreate();
    Dataset<Row> ratings =
        spark
            .range(0, 20_000, 1, 2)
            .selectExpr("int(id div 40) AS user", "int(pmod(hash(id), 200)) AS item")
            .selectExpr("*", "float(1 + (user % 5) * (item % 3) / 2) AS rating");

    ALSModel model =
        new ALS()
            .setMaxIter(Integer.parseInt(args[0]))
            .setRank(4)
            .setRegParam(0.01)
            .setNumBlocks(2)
            .setSeed(7)
            .fit(ratings);

    double error =
        new RegressionEvaluator().setLabelCol("rating").evaluate(model.transform(ratings));
    System.out.printf(Locale.ROOT, "rmse %.5f%n", error);
    spark.stop();
  }
}

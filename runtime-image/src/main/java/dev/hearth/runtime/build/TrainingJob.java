package dev.hearth.runtime.build;

import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import scala.Tuple2;

/** Touches what most jobs do: RDDs, Parquet, joins, aggregates, sorts, caches and checkpoints. */
public final class TrainingJob {
  private TrainingJob() {}

  public static void main(String[] args) {
    SparkSession spark =
        SparkSession.builder()
            .config("spark.sql.warehouse.dir", args[0] + "-warehouse")
            .getOrCreate();

    JavaPairRDD<Integer, Integer> sums =
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(IntStream.range(0, 100).boxed().toList(), 2)
            .mapToPair(n -> new Tuple2<>(n % 7, n))
            .reduceByKey(Integer::sum)
            .cache();
    sums.checkpoint();
    sums.join(sums).sortByKey().collect();

    spark
        .range(0, 1000, 1, 2)
        .selectExpr("id", "id % 10 AS key", "string(id) AS text")
        .write()
        .parquet(args[0]);
    Dataset<Row> rows = spark.read().parquet(args[0]).where("id > 1").cache();
    Dataset<Row> totals = rows.groupBy("key").sum("id").checkpoint();
    rows.join(totals, "key").join(totals.hint("merge"), "key").orderBy("text").show();
    spark.sql("SELECT count(*), avg(id) FROM range(10)").collect();
    spark.stop();
  }
}

package dev.hearth.runtime.spark.adapter;

import dev.hearth.runtime.spark.SparkAdapter;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.SortOrder;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Statistics;
import org.apache.spark.sql.catalyst.plans.physical.Partitioning;
import org.apache.spark.sql.execution.CachedData;
import org.apache.spark.sql.execution.LogicalRDD;
import scala.Option;
import scala.collection.immutable.List;

/** Spark 3.5, with either Scala. */
public final class Spark35Adapter implements SparkAdapter {
  @Override
  public Option<CachedData> cacheEntry(SparkSession session, LogicalPlan query) {
    return session.sharedState().cacheManager().lookupCachedData(query);
  }

  @Override
  public Dataset<Row> datasetOf(SparkSession session, LogicalPlan query) {
    return Dataset.ofRows(session, query);
  }

  @Override
  public String tableOf(Dataset<?> rows, int most) {
    return rows.showString(most, 0, false);
  }

  @Override
  public <T> Dataset<T> checkpointOf(
      Dataset<T> origin,
      RDD<InternalRow> rows,
      Partitioning partitioning,
      List<SortOrder> ordering,
      Statistics statistics) {
    LogicalRDD plan =
        new LogicalRDD(
            origin.queryExecution().analyzed().output(),
            rows,
            partitioning,
            ordering,
            false,
            origin.sparkSession(),
            Option.apply(statistics),
            Option.empty());
    return new Dataset<>(origin.sparkSession(), plan, origin.encoder());
  }
}

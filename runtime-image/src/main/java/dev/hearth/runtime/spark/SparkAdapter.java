package dev.hearth.runtime.spark;

import java.util.ServiceLoader;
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
import scala.Option;
import scala.collection.immutable.List;

/**
 * The calls that differ between the lines of Spark. The runtime is compiled once for each line,
 * with that line's implementation of this and of {@code hooks.LineHooks}.
 */
public interface SparkAdapter {
  SparkAdapter CURRENT =
      ServiceLoader.load(SparkAdapter.class, SparkAdapter.class.getClassLoader())
          .findFirst()
          .orElseThrow();

  /** Spark's entry for this query, if the session has cached it. */
  Option<CachedData> cacheEntry(SparkSession session, LogicalPlan query);

  Dataset<Row> datasetOf(SparkSession session, LogicalPlan query);

  /** What {@code show} prints for so many rows, with no value cut short. */
  String tableOf(Dataset<?> rows, int most);

  /** A Dataset with the columns and type of {@code origin}, over rows that a checkpoint holds. */
  <T> Dataset<T> checkpointOf(
      Dataset<T> origin,
      RDD<InternalRow> rows,
      Partitioning partitioning,
      List<SortOrder> ordering,
      Statistics statistics);
}

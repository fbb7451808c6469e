package dev.hearth.runtime.spark.adapter;

import dev.hearth.runtime.spark.SparkAdapter;
import java.lang.reflect.Constructor;
import java.util.Arrays;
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

/** Spark 4.0 and later. */
public final class Spark4Adapter implements SparkAdapter {
  @Override
  public Option<CachedData> cacheEntry(SparkSession session, LogicalPlan query) {
    return session.sharedState().cacheManager().lookupCachedData(classic(session), query);
  }

  @Override
  public Dataset<Row> datasetOf(SparkSession session, LogicalPlan query) {
    return org.apache.spark.sql.classic.Dataset.ofRows(classic(session), query);
  }

  @Override
  public String tableOf(Dataset<?> rows, int most) {
    return ((org.apache.spark.sql.classic.Dataset<?>) rows).showString(most, 0, false);
  }

  @Override
  public <T> Dataset<T> checkpointOf(
      Dataset<T> origin,
      RDD<InternalRow> rows,
      Partitioning partitioning,
      List<SortOrder> ordering,
      Statistics statistics) {
    // Later versions add a flag to the constructor, which says that this is a checkpoint.
    Object[] arguments = {
      origin.queryExecution().analyzed().output(),
      rows,
      partitioning,
      ordering,
      false,
      Option.empty(),
      origin.sparkSession(),
      Option.apply(statistics),
      Option.empty(),
      true
    };
    Constructor<?> constructor = LogicalRDD.class.getConstructors()[0];
    try {
      LogicalRDD plan =
          (LogicalRDD)
              constructor.newInstance(Arrays.copyOf(arguments, constructor.getParameterCount()));
      return new org.apache.spark.sql.classic.Dataset<>(
          classic(origin.sparkSession()), plan, origin.encoder());
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("This Spark's LogicalRDD is not one that Hearth knows", e);
    }
  }

  private static org.apache.spark.sql.classic.SparkSession classic(SparkSession session) {
    return (org.apache.spark.sql.classic.SparkSession) session;
  }
}

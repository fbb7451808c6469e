package dev.hearth.runtime.spark.checkpoint;

import dev.hearth.runtime.spark.ScalaCollections;
import java.util.Set;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NonSQLExpression;
import org.apache.spark.sql.catalyst.expressions.PlanExpression;
import org.apache.spark.sql.catalyst.expressions.UserDefinedExpression;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.LogicalRDD;

/**
 * Tells whether {@code mode: Lazy} may put off a checkpoint that the code wants now. Once the call
 * returns, the job is free to overwrite its input, by any means, or to change what its functions
 * read. So only Spark's own operations may wait, and only on rows that cannot change.
 */
final class Deferral {
  private static final Set<String> OPERATIONS =
      Set.of(
          "Aggregate",
          "Deduplicate",
          "Distinct",
          "Except",
          "Expand",
          "Filter",
          "Generate",
          "Intersect",
          "Join",
          "LocalRelation",
          "OneRowRelation",
          "Project",
          "Range",
          "Repartition",
          "RepartitionByExpression",
          "ResolvedHint",
          "Sort",
          "SubqueryAlias",
          "Union",
          "View",
          "Window");

  private Deferral() {}

  static boolean isSafe(LogicalPlan plan) {
    if (plan instanceof LogicalRDD leaf) {
      return cannotChange(leaf.rdd());
    }
    return OPERATIONS.contains(plan.nodeName())
        && ScalaCollections.toList(plan.expressions()).stream().allMatch(Deferral::isBuiltIn)
        && ScalaCollections.toList(plan.children()).stream().allMatch(Deferral::isSafe);
  }

  private static boolean cannotChange(RDD<?> rows) {
    return rows instanceof StoredCheckpointRDD<?>
        || (rows.checkpointData().isDefined()
            && rows.checkpointData().get() instanceof PendingCheckpoint<?> checkpoint
            && (checkpoint.isCheckpointed() || checkpoint.deferred));
  }

  private static boolean isBuiltIn(Expression expression) {
    return expression.deterministic()
        && expression.getClass().getName().startsWith("org.apache.spark.sql.catalyst.expressions.")
        && !(expression instanceof UserDefinedExpression
            || expression instanceof NonSQLExpression
            || expression instanceof PlanExpression<?>)
        && ScalaCollections.toList(expression.children()).stream().allMatch(Deferral::isBuiltIn);
  }
}

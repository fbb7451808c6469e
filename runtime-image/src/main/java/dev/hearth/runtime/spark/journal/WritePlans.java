package dev.hearth.runtime.spark.journal;

import dev.hearth.runtime.journal.WriteIntent;
import dev.hearth.runtime.spark.ScalaCollections;
import dev.hearth.runtime.spark.SparkAdapter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.plans.logical.Command;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.Union;
import org.apache.spark.sql.catalyst.plans.logical.WithCTE;
import org.apache.spark.sql.execution.CommandExecutionMode;
import org.jspecify.annotations.Nullable;

/** Takes the logical plan of a write apart, into what the journal compares and runs. */
final class WritePlans {
  private WritePlans() {}

  /**
   * Spark 4 runs "FROM s INSERT ... INSERT ..." as one query. Each insert commits by itself, so
   * each must be a step of its own, as it is in Spark 3.5.
   */
  static List<LogicalPlan> insertsOf(LogicalPlan plan) {
    if (plan instanceof WithCTE with) {
      return insertsOf(with.plan()).stream()
          .map(
              insert -> (LogicalPlan) insert.mapChildren(rows -> new WithCTE(rows, with.cteDefs())))
          .toList();
    }
    return plan instanceof Union && plan.children().forall(Command.class::isInstance)
        ? ScalaCollections.toList(plan.children())
        : List.of();
  }

  /** Computes the rows, and writes them nowhere. */
  static @Nullable Runnable discarding(@Nullable LogicalPlan rows, SparkSession session) {
    return rows == null
        ? null
        : () ->
            SparkAdapter.CURRENT
                .datasetOf(session, rows)
                .write()
                .format("noop")
                .mode("append")
                .save();
  }

  /**
   * The same rows may be written by one command in one attempt and by another in the next, since a
   * table is created or appended to as it exists or not. So a plain write counts by its rows alone.
   */
  static List<Object> partsOf(LogicalPlan command, WriteCommand write) {
    LogicalPlan query = write.query();
    if (query != null && write.effect() != WriteIntent.Effect.CHANGE) {
      return List.of(withoutCasts(query));
    }
    List<Object> parts = new ArrayList<>(List.of(command.nodeName()));
    parts.addAll(Members.fields(command));
    return parts;
  }

  /** Spark fits the rows to a table that exists, column by column. */
  static LogicalPlan withoutCasts(LogicalPlan query) {
    if (query instanceof Project project
        && project.projectList().size() == project.child().output().size()
        && IntStream.range(0, project.projectList().size())
            .allMatch(
                i ->
                    onlyFits(
                        (Expression) project.projectList().apply(i),
                        project.child().output().apply(i)))) {
      return withoutCasts(project.child());
    }
    return query;
  }

  private static boolean onlyFits(Expression column, Attribute input) {
    if (column instanceof Attribute own) {
      return own.exprId().equals(input.exprId());
    }
    if (column instanceof Cast cast
        && cast.getTagValue(Cast.BY_TABLE_INSERTION()).isEmpty()
        && !cast.dataType().catalogString().equals(cast.child().dataType().catalogString())) {
      // The program's own, which changes the values.
      return false;
    }
    return column.nodeName().matches("Alias|Cast|AssertNotNull|CheckOverflowInTableInsert")
        && (!(column instanceof NamedExpression named)
            || named.name().equalsIgnoreCase(input.name()))
        && onlyFits(column.children().head(), input);
  }

  /** A plan as Spark will run it, with the caches that it finds now. */
  static LogicalPlan withCaches(LogicalPlan plan, SparkSession session) {
    return session.sharedState().cacheManager().isEmpty() || plan.nodeName().startsWith("Resolved")
        ? plan
        : session.sessionState().executePlan(plan, CommandExecutionMode.SKIP()).withCachedData();
  }
}

package dev.hearth.runtime.spark.fingerprint;

import dev.hearth.runtime.spark.ScalaCollections;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.CallMethodViaReflection;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NamedLambdaVariable;
import org.apache.spark.sql.catalyst.expressions.UserDefinedExpression;
import org.apache.spark.sql.catalyst.expressions.WindowSpecDefinition;
import org.apache.spark.sql.catalyst.expressions.objects.LambdaVariable;
import org.apache.spark.sql.catalyst.plans.logical.CollectMetrics;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.trees.TreePattern;
import org.apache.spark.sql.execution.LogicalRDD;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.apache.spark.sql.types.DatetimeType;
import org.apache.spark.sql.types.Metadata;
import scala.Product;

/** Reduces the parts of a query plan to what they mean: no JVM's ids, no cached state. */
final class PlanShapes {
  /** Leaves whose fields say all that they hold. */
  private static final Set<String> SELF_CONTAINED =
      Set.of(
          "LocalRelation",
          "Range",
          "OneRowRelation",
          "ExternalRDD",
          "CTERelationRef",
          "UnionLoopRef");

  private static final Pattern MOVING_DATE =
      Pattern.compile("(?is).*\\b(now|today|tomorrow|yesterday)\\b.*");

  private final Consumer<HadoopFsRelation> inputs;
  private final Map<Object, Integer> numbers = new HashMap<>();

  PlanShapes(Consumer<HadoopFsRelation> inputs) {
    this.inputs = inputs;
  }

  /** Anything that is no part of a plan is its own shape. */
  Object shapeOf(Object value) {
    if (value instanceof LogicalPlan plan) {
      return plan(plan);
    } else if (value instanceof Expression expression) {
      return expression(expression);
    } else if (value instanceof ExprId) {
      return number(value);
    } else if (value instanceof Metadata metadata) {
      return metadata.json();
    } else if (value instanceof Product product
        && value.getClass().getName().startsWith("org.apache.spark.sql.")) {
      return fields(product);
    }
    return value;
  }

  private Object plan(LogicalPlan plan) {
    if (plan.containsPattern(TreePattern.CURRENT_LIKE())) {
      throw new NotReusableException("its query uses the current time or user");
    } else if (plan instanceof CollectMetrics) {
      throw new NotReusableException(
          "it has an observation, which a restored checkpoint would not fill");
    } else if (plan instanceof LogicalRDD rows) {
      return new Object[] {"rows", rows.output(), rows.rdd()};
    } else if (plan instanceof LogicalRelation table) {
      if (!(table.relation() instanceof HadoopFsRelation files)) {
        throw LineageDigest.uncheckable("a " + table.relation().getClass().getSimpleName());
      }
      inputs.accept(files);
      Object options = new TreeMap<>(ScalaCollections.toMap(files.options())).toString();
      return new Object[] {
        files.fileFormat().getClass().getName(),
        options,
        files.dataSchema(),
        files.bucketSpec(),
        table.output()
      };
    } else if (plan.children().isEmpty() && !SELF_CONTAINED.contains(plan.nodeName())) {
      throw LineageDigest.uncheckable("a " + plan.nodeName());
    }
    return fields(plan);
  }

  private Object expression(Expression expression) {
    if (expression instanceof Attribute column) {
      return new Object[] {
        "column", column.name(), column.dataType(), column.nullable(), column.exprId()
      };
    } else if (expression instanceof Alias alias) {
      return new Object[] {"alias", alias.child(), alias.name(), alias.exprId()};
    } else if (expression instanceof NamedLambdaVariable variable) {
      return new Object[] {"variable", variable.dataType(), variable.exprId()};
    } else if (expression instanceof LambdaVariable variable) {
      return new Object[] {"variable", variable.dataType(), number(variable.id())};
    } else if (expression instanceof CallMethodViaReflection
        || (expression instanceof UserDefinedExpression
            && !expression.deterministic()
            && expression.children().forall(Expression::deterministic))) {
      throw new NotReusableException(
          "its query calls " + expression.prettyName() + ", which is not deterministic");
    } else if (expression.children().exists(PlanShapes::namesMovingDate)
        && expression.resolved()
        && !(expression instanceof WindowSpecDefinition)
        && expression.dataType() instanceof DatetimeType) {
      throw new NotReusableException("its query uses the current time or user");
    }
    return fields(expression);
  }

  private static boolean namesMovingDate(Expression argument) {
    return argument.foldable() && MOVING_DATE.matcher(argument.toString()).matches();
  }

  private Integer number(Object id) {
    return numbers.computeIfAbsent(id, unused -> numbers.size());
  }

  private static Object[] fields(Product product) {
    return Stream.concat(
            Stream.of(product.getClass().getName()),
            IntStream.range(0, product.productArity()).mapToObj(product::productElement))
        .toArray();
  }
}

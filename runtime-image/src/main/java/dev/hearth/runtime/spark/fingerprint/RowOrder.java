package dev.hearth.runtime.spark.fingerprint;

import dev.hearth.runtime.spark.QueryPlans;
import dev.hearth.runtime.spark.ScalaCollections;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.rdd.DeterministicLevel;
import org.apache.spark.rdd.PartitionwiseSampledRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.rdd.ZippedWithIndexRDD;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.RangeFrame$;
import org.apache.spark.sql.catalyst.expressions.SpecifiedWindowFrame;
import org.apache.spark.sql.catalyst.expressions.WindowExpression;
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateExpression;
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateFunction;
import org.apache.spark.sql.catalyst.plans.logical.Deduplicate;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Sort;

/**
 * How far a dataset depends on the order and partitioning of rows. An operation that is not listed
 * as safe counts as one that depends on them.
 *
 * @param shuffled whether its rows may come in another order each time
 * @param byPosition whether its values may change when its input is split in another way
 * @param varies whether its values may change each time, because they follow a shuffle's order
 * @param fixedByShuffle whether such values then pass through a shuffle, which keeps one version
 */
public record RowOrder(
    boolean shuffled, boolean byPosition, boolean varies, boolean fixedByShuffle) {
  public static final RowOrder FIXED = new RowOrder(false, false, false);

  public RowOrder(boolean shuffled, boolean byPosition, boolean varies) {
    this(shuffled, byPosition, varies, false);
  }

  /** These treat each row by itself. */
  private static final Set<String> PER_ROW =
      Set.of(
          "AppendColumns",
          "CTERelationDef",
          "DeserializeToObject",
          "Expand",
          "Filter",
          "Generate",
          "MapElements",
          "Project",
          "ResolvedHint",
          "SerializeFromObject",
          "SubqueryAlias",
          "TypedFilter",
          "Union",
          "View",
          "WithCTE");

  /** These shuffle, and give the same set of rows in whatever order theirs arrive. */
  private static final Set<String> ON_SETS =
      Set.of(
          "Aggregate",
          "Distinct",
          "Except",
          "Intersect",
          "Join",
          "RebalancePartitions",
          "Repartition",
          "RepartitionByExpression",
          "Sort",
          "Window");

  /** These follow the order within a partition, and keep it. */
  private static final Set<String> PER_PARTITION = Set.of("LocalLimit", "Sample");

  /** So do these, which give each partition to a function of the job's. */
  private static final Set<String> PARTITION_FUNCTIONS =
      Set.of("MapInArrow", "MapInPandas", "MapPartitions");

  /** Rounding apart, these give one result in any order. */
  private static final Set<String> AGGREGATES =
      Set.of(
          "Average",
          "BitAndAgg",
          "BitOrAgg",
          "BitXorAgg",
          "BoolAnd",
          "BoolOr",
          "Corr",
          "Count",
          "CountIf",
          "CovPopulation",
          "CovSample",
          "HyperLogLogPlusPlus",
          "Max",
          "Median",
          "Min",
          "Percentile",
          "StddevPop",
          "StddevSamp",
          "Sum",
          "VariancePop",
          "VarianceSamp");

  /** These give rows that tie the same value. */
  private static final Set<String> RANKS = Set.of("CumeDist", "DenseRank", "PercentRank", "Rank");

  public RowOrder and(RowOrder other) {
    return new RowOrder(
        shuffled || other.shuffled,
        byPosition || other.byPosition,
        varies || other.varies,
        fixedByShuffle || other.fixedByShuffle);
  }

  /** What this RDD adds to what its parents have. Hearth cannot see into its functions. */
  static RowOrder of(RDD<?> rdd) {
    boolean shuffled = !rdd.outputDeterministicLevel().equals(DeterministicLevel.DETERMINATE());
    boolean byPosition =
        rdd instanceof ZippedWithIndexRDD<?> || rdd instanceof PartitionwiseSampledRDD<?, ?>;
    // An RDD's partitions are in its fingerprint already.
    return new RowOrder(shuffled, false, shuffled && byPosition);
  }

  public static RowOrder of(LogicalPlan query, Function<LogicalPlan, RowOrder> ofLeaf) {
    return of(query, ofLeaf, new IdentityHashMap<>());
  }

  private static RowOrder of(
      LogicalPlan node, Function<LogicalPlan, RowOrder> ofLeaf, Map<LogicalPlan, RowOrder> known) {
    if (node.children().isEmpty()) {
      // A reference stands for a definition elsewhere in the plan, which may shuffle.
      return node.nodeName().endsWith("Ref")
          ? new RowOrder(true, false, false)
          : ofLeaf.apply(node);
    }
    RowOrder order = known.get(node);
    if (order == null) {
      order =
          Stream.of(node.children(), node.subqueries())
              .flatMap(inputs -> ScalaCollections.toList(inputs).stream())
              .map(input -> of(input, ofLeaf, known))
              .reduce(FIXED, RowOrder::and)
              .through(node);
      known.put(node, order);
    }
    return order;
  }

  private RowOrder through(LogicalPlan node) {
    boolean unordered = shuffled || !keepsOrder(node);
    boolean followsOrder = followsOrder(node);
    return and(
        new RowOrder(
            unordered, followsOrder, unordered && followsOrder, varies && !keepsOrder(node)));
  }

  /** Whether an operation passes its rows on in their order and their partitions. */
  public static boolean keepsOrder(LogicalPlan node) {
    return PER_ROW.contains(node.nodeName())
        || PER_PARTITION.contains(node.nodeName())
        || PARTITION_FUNCTIONS.contains(node.nodeName())
        || (node instanceof Sort sort && !sort.global());
  }

  /** Whether an operation's values may depend on the order of its input. */
  public static boolean followsOrder(LogicalPlan node) {
    return !(PER_ROW.contains(node.nodeName())
            || ON_SETS.contains(node.nodeName())
            || isDistinct(node))
        || node.expressions().exists(RowOrder::readsOrder);
  }

  /** Whether an operation gives each partition to a function of the job's. */
  public static boolean mapsPartitions(LogicalPlan node) {
    return PARTITION_FUNCTIONS.contains(node.nodeName());
  }

  /** Whether an operation calls a function on partitions whose rows always come in one order. */
  public static boolean mapsOrderedPartitions(LogicalPlan node) {
    return mapsPartitions(node)
        && !of(node, leaf -> QueryPlans.rddOf(leaf).map(RowOrder::of).orElse(FIXED)).shuffled();
  }

  /** With every column as a key, it does not matter which of two duplicates stays. */
  private static boolean isDistinct(LogicalPlan node) {
    return node instanceof Deduplicate duplicates
        && ScalaCollections.toList(duplicates.keys())
            .containsAll(ScalaCollections.toList(duplicates.output()));
  }

  private static boolean treatsTiesAlike(WindowExpression window) {
    return RANKS.contains(window.windowFunction().nodeName())
        || (window.windowFunction() instanceof AggregateExpression aggregate
            && !readsOrder(aggregate)
            && window.windowSpec().frameSpecification() instanceof SpecifiedWindowFrame frame
            && (frame.isUnbounded() || frame.frameType().equals(RangeFrame$.MODULE$)));
  }

  private static boolean readsOrder(Expression expression) {
    if (expression instanceof WindowExpression window) {
      return !treatsTiesAlike(window) || readsOrder(window.windowSpec());
    }
    return Determinism.variesByItself(expression)
        || (expression instanceof AggregateFunction && !AGGREGATES.contains(expression.nodeName()))
        || expression.children().exists(RowOrder::readsOrder);
  }
}

package dev.hearth.runtime.spark.cache;

import dev.hearth.runtime.spark.QueryPlans;
import dev.hearth.runtime.spark.ScalaCollections;
import dev.hearth.runtime.spark.fingerprint.Ancestry;
import java.util.Set;
import org.apache.hadoop.fs.Path;
import org.apache.spark.rdd.CheckpointRDD;
import org.apache.spark.rdd.EmptyRDD;
import org.apache.spark.rdd.ParallelCollectionRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.jspecify.annotations.Nullable;

/** Tells whether a dataset may read what a write changes. In doubt, it may. */
final class DatasetInputs {
  private static final Set<String> GENERATED =
      Set.of("LocalRelation", "Range", "OneRowRelation", "CTERelationRef", "UnionLoopRef");

  private DatasetInputs() {}

  /**
   * Looks at each leaf of a query.
   *
   * @param target the folder that is written; null for a write to anything else
   */
  static boolean mayInclude(LogicalPlan query, @Nullable Path target) {
    return QueryPlans.nodes(query).stream()
        .filter(node -> node.children().isEmpty() && !GENERATED.contains(node.nodeName()))
        .anyMatch(leaf -> mayRead(leaf, target));
  }

  /** Whether an RDD reads anything from outside the job. */
  static boolean areExternal(RDD<?> last) {
    return Ancestry.oldestFirst(last, rdd -> !rdd.isCheckpointed()).stream()
        .anyMatch(
            rdd ->
                rdd.dependencies().isEmpty()
                    && !(rdd instanceof ParallelCollectionRDD<?>
                        || rdd instanceof EmptyRDD<?>
                        || rdd instanceof CheckpointRDD<?>));
  }

  private static boolean mayRead(LogicalPlan leaf, @Nullable Path target) {
    if (target != null
        && leaf instanceof LogicalRelation table
        && table.relation() instanceof HadoopFsRelation files) {
      return ScalaCollections.toList(files.location().rootPaths()).stream()
          .anyMatch(root -> holds(root, target) || holds(target, root));
    }
    return QueryPlans.rddOf(leaf).map(DatasetInputs::areExternal).orElse(true);
  }

  /** Scheme and host are left out, because one store can go by several. */
  private static boolean holds(Path folder, Path path) {
    return (path.toUri().getPath() + "/")
        .startsWith(folder.toUri().getPath().replaceFirst("/?$", "/"));
  }
}

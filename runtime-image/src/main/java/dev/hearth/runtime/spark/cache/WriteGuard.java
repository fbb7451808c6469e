package dev.hearth.runtime.spark.cache;

import dev.hearth.runtime.job.CallSites;
import dev.hearth.runtime.spark.QueryPlans;
import dev.hearth.runtime.spark.ScalaCollections;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.plans.logical.Command;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.V2WriteCommand;
import org.apache.spark.sql.execution.CacheManager;
import org.apache.spark.sql.execution.CachedData;
import org.apache.spark.sql.execution.datasources.InsertIntoHadoopFsRelationCommand;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/**
 * A job may cache its input and then overwrite it. So before Spark writes, each cache that a policy
 * has weakened, and whose input the write may change, gets back what the code asked for.
 *
 * @param awaitEvents brings up to date which caches the job has used
 */
record WriteGuard(SparkContext context, CacheManager manager, Runnable awaitEvents) {
  /** By name, because Hive, Delta and Iceberg bring commands of their own. */
  private static final Pattern WRITES =
      Pattern.compile(
          "(?!.*(View|Function|Variable|Cache|Show|Describe))"
              + ".*(Insert|Save|Write|Overwrite|Append|Replace|AsSelect|Load|Merge|Update|Delete"
              + "|Truncate|Drop|Rename|Restore|Vacuum).*");

  void before(LogicalPlan query) {
    Stream.concat(Stream.of(query), ScalaCollections.toList(query.children()).stream())
        .filter(WriteGuard::isWrite)
        .forEach(this::protectInputsFrom);
  }

  private static boolean isWrite(LogicalPlan node) {
    return node instanceof Command
        && WRITES.matcher(node.nodeName()).matches()
        && !(node instanceof V2WriteCommand write && write.table().name().equals("noop-table"));
  }

  private void protectInputsFrom(LogicalPlan write) {
    protectRdds();
    protectDatasets(
        write,
        write instanceof InsertIntoHadoopFsRelationCommand files ? files.outputPath() : null);
  }

  private void protectRdds() {
    List<RDD<?>> rdds =
        new ArrayList<>(ScalaCollections.toMap(context.getPersistentRDDs()).values());
    rdds.sort(Comparator.comparingInt(RDD::id));
    for (RDD<?> rdd : rdds) {
      if (rdd.getStorageLevel() instanceof AppliedLevel level
          && !level.call.isDataset()
          && level.call.isWeakened()
          && DatasetInputs.areExternal(rdd)
          && keep(level.call)) {
        rdd.count();
      }
    }
  }

  private void protectDatasets(LogicalPlan write, @Nullable Path target) {
    List<CachedData> oldestFirst = new ArrayList<>(CacheEntries.of(manager));
    Collections.reverse(oldestFirst);
    List<CachedData> bypassed = new ArrayList<>();
    for (CachedData entry : oldestFirst) {
      boolean hidden = CacheEntries.isHidden(entry);
      Optional<PersistCall> atRisk =
          CacheEntries.callOf(entry)
              .filter(call -> call.isWeakened() && DatasetInputs.mayInclude(entry.plan(), target));
      boolean used = atRisk.isPresent() && keep(atRisk.get());
      // What was planned while an entry was hidden reads that entry's input directly.
      if (used || bypassed.stream().anyMatch(older -> CacheEntries.reads(entry.plan(), older))) {
        entry.cachedRepresentation().cacheBuilder().cachedColumnBuffers().count();
      }
      if (used && hidden) {
        bypassed.add(entry);
      }
    }
    if (!bypassed.isEmpty()) {
      QueryPlans.nodes(write).forEach(node -> QueryPlans.rddOf(node).ifPresent(WriteGuard::store));
    }
  }

  /** Whether it must be filled now. One that the job has not used yet stays lazy, as in Spark. */
  private boolean keep(PersistCall call) {
    awaitEvents.run();
    call.keep(CallSites.here() + " writes to a place that may hold its input");
    return call.wasUsed();
  }

  /** For an RDD that is about to be written, and that may have been made from a hidden entry. */
  private static void store(RDD<?> rows) {
    if (!rows.getStorageLevel().isValid() && DatasetInputs.areExternal(rows)) {
      rows.persist(StorageLevel.DISK_ONLY()).count();
    }
  }
}

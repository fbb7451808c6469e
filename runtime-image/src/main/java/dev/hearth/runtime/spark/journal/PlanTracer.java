package dev.hearth.runtime.spark.journal;

import dev.hearth.runtime.journal.Basis;
import dev.hearth.runtime.spark.QueryPlans;
import dev.hearth.runtime.spark.ScalaCollections;
import dev.hearth.runtime.spark.fingerprint.RowOrder;
import dev.hearth.runtime.spark.fingerprint.RowSettings;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.plans.logical.CommandResult;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.CachedData;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.adaptive.AdaptiveSparkPlanExec;
import org.apache.spark.sql.execution.columnar.CachedRDDBuilder;
import org.apache.spark.sql.execution.columnar.InMemoryRelation;
import org.apache.spark.sql.execution.columnar.InMemoryTableScanExec;

/** Finds the provenance of the plans of one query or command. */
final class PlanTracer {
  private final Tracer tracer;
  private final Tables tables;
  private final CacheViews caches;
  private final IdentityHashMap<LogicalPlan, Provenance> leaves = new IdentityHashMap<>();
  private final IdentityHashMap<LogicalPlan, Set<KnownCache>> exposed = new IdentityHashMap<>();

  PlanTracer(Tracer tracer, Tables tables, CacheViews caches) {
    this.tracer = tracer;
    this.tables = tables;
    this.caches = caches;
  }

  /**
   * Fills in a provenance.
   *
   * @param parts plans in which Spark has put the caches, and any other values
   * @param ordered whether the result shows the order of its rows
   */
  void add(Provenance found, SparkSession session, List<?> parts, boolean ordered) {
    for (Object part : parts) {
      if (part instanceof LogicalPlan plan) {
        found.order = found.order.and(RowOrder.of(plan, leaf -> leaf(leaf, session).order));
        found.exposed.addAll(exposedBy(plan, session, found));
      }
    }
    if (ordered) {
      caches.pin(found.exposed, found);
    }
    List<String> settings = RowSettings.ofQueries(session, found.order.byPosition());
    found.otherSettings.add(RowSettings.ofFormats(session));
    if (!session.conf().get("spark.sql.extensions", "").isBlank()) {
      found.restsOn.add(Basis.Part.JARS);
    }
    found.computation =
        new ValueRules(tracer, found, leaf -> leaf(leaf, session))
            .digest(out -> out.add(settings.toArray()).add(parts.toArray()));
    if (!found.counters.isEmpty() && found.mustRun == null) {
      found.mustRun = "it adds to an accumulator, which only a real run fills";
    }
  }

  /** Pins each cache whose order decides a value, and gives those whose order the rows keep. */
  private Set<KnownCache> exposedBy(LogicalPlan node, SparkSession session, Provenance found) {
    Set<KnownCache> result = exposed.get(node);
    if (result == null) {
      result = new LinkedHashSet<>();
      if (node.children().isEmpty()) {
        result.addAll(leaf(node, session).exposed);
      } else {
        ScalaCollections.toList(node.subqueries()).forEach(sub -> exposedBy(sub, session, found));
        for (LogicalPlan child : ScalaCollections.toList(node.children())) {
          result.addAll(exposedBy(child, session, found));
        }
        if (RowOrder.followsOrder(node) && !RowOrder.mapsPartitions(node)) {
          found.followsOrder();
        }
        if (!RowOrder.keepsOrder(node)) {
          result.clear();
        } else if (RowOrder.followsOrder(node)) {
          caches.pin(result, found);
        }
      }
      exposed.put(node, result);
    }
    return result;
  }

  private Provenance leaf(LogicalPlan node, SparkSession session) {
    Provenance known = leaves.get(node);
    if (known == null) {
      if (node instanceof InMemoryRelation cached) {
        known = cache(cached.cacheBuilder(), session);
      } else if (QueryPlans.isTable(node) && !(node instanceof CommandResult)) {
        known = tables.read(node, session);
      } else {
        known = QueryPlans.rddOf(node).map(tracer::ancestor).orElseGet(Provenance::new);
      }
      leaves.put(node, known);
    }
    return known;
  }

  private Provenance cache(CachedRDDBuilder builder, SparkSession session) {
    Optional<Provenance> known = caches.viewOf(builder);
    if (known.isPresent()) {
      return known.get();
    }
    Optional<CachedData> entry = DatasetCache.entryOf(builder, session);
    if (entry.isEmpty()) {
      // Released since the query was planned. Nothing says any longer what it holds.
      return Provenance.stored(UUID.randomUUID().toString());
    }
    IdentityHashMap<LogicalPlan, Provenance> inner = new IdentityHashMap<>();
    for (InMemoryRelation relation : cachesIn(builder.cachedPlan())) {
      inner.put(relation, leaf(relation, session));
    }
    // The entry has the plan as it was written. Only the physical plan says which caches it reads.
    LogicalPlan written = entry.get().plan();
    LogicalPlan planned =
        inner.isEmpty()
            ? written
            : written.mapChildren(child -> WritePlans.withCaches(child, session));
    Provenance contents = new Provenance();
    add(contents, session, List.of(planned), false);
    inner.values().forEach(contents::include);
    return caches.meet(new DatasetCache(builder, session), contents);
  }

  static List<InMemoryRelation> cachesIn(SparkPlan root) {
    List<InMemoryRelation> found = new ArrayList<>();
    Deque<SparkPlan> todo = new ArrayDeque<>(List.of(root));
    while (!todo.isEmpty()) {
      SparkPlan node = todo.remove();
      if (node instanceof InMemoryTableScanExec scan) {
        found.add(scan.relation());
      } else if (node instanceof AdaptiveSparkPlanExec adaptive) {
        todo.add(adaptive.inputPlan());
      }
      todo.addAll(ScalaCollections.toList(node.children()));
      todo.addAll(ScalaCollections.toList(node.subqueries()));
    }
    return found;
  }
}

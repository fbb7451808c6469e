package dev.hearth.runtime.spark.cache;

import dev.hearth.runtime.cache.RepeatedWork;
import dev.hearth.runtime.job.CallSite;
import dev.hearth.runtime.job.DriverDiagnostics;
import dev.hearth.runtime.job.Text;
import dev.hearth.runtime.spark.QueryPlans;
import dev.hearth.runtime.spark.ScalaCollections;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerEvent;
import org.apache.spark.scheduler.SparkListenerStageCompleted;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.StageInfo;
import org.apache.spark.sql.catalyst.plans.logical.Command;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.ObjectConsumer;
import org.apache.spark.sql.execution.ui.SparkListenerSQLExecutionEnd;
import org.apache.spark.sql.execution.ui.SparkListenerSQLExecutionStart;
import org.apache.spark.storage.RDDInfo;

/** Watches for uncached work that is done again and again, and for large results. */
final class RepeatListener extends SparkListener {
  /** These compute only as much as they need. */
  private static final Set<String> PARTIAL_ACTIONS = Set.of("head", "tail", "isEmpty");

  private static final int MAX_PLAN_NODES = 200;

  private final long context;
  private final RepeatedWork<Work> repeats;
  private final CallSiteRegistry callSites;
  private final DriverDiagnostics diagnostics;
  private final Set<Long> runningQueries = new HashSet<>();
  private final Map<Integer, String> stageLines = new HashMap<>();

  /**
   * Names an RDD or a query.
   *
   * @param context the start time of an RDD's SparkContext, since each counts ids from 0
   */
  record Work(long context, int id) {
    static Work rdd(long context, int id) {
      return new Work(context, id);
    }

    static Work query(LogicalPlan plan) {
      return new Work(0, plan.hashCode());
    }
  }

  RepeatListener(
      long context,
      RepeatedWork<Work> repeats,
      CallSiteRegistry callSites,
      DriverDiagnostics diagnostics) {
    this.context = context;
    this.repeats = repeats;
    this.callSites = callSites;
    this.diagnostics = diagnostics;
  }

  @Override
  public void onStageSubmitted(SparkListenerStageSubmitted event) {
    CallSiteRegistry.ofJob(event.properties())
        .ifPresent(line -> stageLines.put(event.stageInfo().stageId(), line));
  }

  @Override
  public void onStageCompleted(SparkListenerStageCompleted event) {
    StageInfo stage = event.stageInfo();
    String line = stageLines.remove(stage.stageId());
    if (stage.taskMetrics() == null) {
      return;
    }
    if (stage.shuffleDepId().isEmpty() && line != null) {
      diagnostics.result(stage.taskMetrics().resultSize(), line);
    }
    List<RDDInfo> rdds = ScalaCollections.toList(stage.rddInfos());
    if (stage.failureReason().isEmpty()
        && runningQueries.isEmpty()
        && stage.numTasks() == rdds.get(0).numPartitions()
        && rdds.stream().noneMatch(RepeatListener::isUncachedByPolicy)) {
      count(rdds, stage.taskMetrics().executorRunTime());
    }
  }

  private static boolean isUncachedByPolicy(RDDInfo rdd) {
    return rdd.storageLevel() instanceof AppliedLevel level && !level.isValid();
  }

  private void count(List<RDDInfo> stage, long millis) {
    Map<Integer, RDDInfo> byId =
        stage.stream().collect(Collectors.toMap(RDDInfo::id, rdd -> rdd, (a, b) -> a));
    Deque<RDDInfo> todo = new ArrayDeque<>(List.of(byId.remove(stage.get(0).id())));
    while (!todo.isEmpty()) {
      RDDInfo rdd = todo.remove();
      List<Object> parents = ScalaCollections.toList(rdd.parentIds());
      // The job cannot call cache() on an RDD that a library made for itself.
      Optional<CallSite> site = callSites.ofRdd(rdd.id()).filter(made -> !made.inLibrary());
      if (isWork(rdd, parents, byId)
          && !(site.isPresent()
              && repeats.computed(
                  Work.rdd(context, rdd.id()), () -> name(rdd), site.get().line(), millis))) {
        parents.stream().map(byId::remove).filter(Objects::nonNull).forEach(todo::add);
      }
    }
  }

  /** Reading a cache, a checkpoint, a shuffle or a source is not what caching would save. */
  private static boolean isWork(RDDInfo rdd, List<Object> parents, Map<Integer, RDDInfo> inStage) {
    return !rdd.storageLevel().isValid()
        && parents.stream()
            .map(inStage::get)
            .anyMatch(parent -> parent != null && !parent.name().endsWith("CheckpointRDD"));
  }

  @Override
  public void onOtherEvent(SparkListenerEvent event) {
    if (event instanceof SparkListenerSQLExecutionStart start) {
      runningQueries.add(start.executionId());
    } else if (event instanceof SparkListenerSQLExecutionEnd end) {
      Optional<CallSite> site =
          callSites.ofQuery(end.executionId()).filter(ran -> !ran.inLibrary());
      if (runningQueries.remove(end.executionId())
          && site.isPresent()
          && runningQueries.isEmpty()
          && end.qe() != null
          && end.executionFailure().isEmpty()
          && !PARTIAL_ACTIONS.contains(end.executionName().getOrElse(() -> ""))
          && !CacheEntries.bypassesCache(end.qe().withCachedData())) {
        count(
            end.qe().withCachedData(),
            site.get().line(),
            TimeUnit.NANOSECONDS.toMillis(end.duration()));
      }
    }
  }

  /**
   * A Dataset's plan recurs, with the same column ids, inside the plan of each that is made from
   * it.
   */
  private void count(LogicalPlan query, String callSite, long millis) {
    Set<Integer> seen = new HashSet<>();
    Deque<LogicalPlan> todo = new ArrayDeque<>(List.of(query));
    while (!todo.isEmpty() && seen.size() < MAX_PLAN_NODES) {
      LogicalPlan plan = todo.remove();
      if (plan instanceof Command
          || (isWork(plan)
              && seen.add(plan.hashCode())
              && !repeats.computed(
                  Work.query(plan), () -> QueryPlans.describe(plan), callSite, millis))) {
        todo.addAll(ScalaCollections.toList(plan.children()));
      }
    }
  }

  private static boolean isWork(LogicalPlan plan) {
    return plan.children().nonEmpty()
        && (plan.expressions().exists(expression -> expression.children().nonEmpty())
            || plan.children().size() > 1
            || plan instanceof ObjectConsumer
            || isWork(plan.children().head()));
  }

  private static String name(RDDInfo rdd) {
    return rdd.name().endsWith("RDD") ? "RDD " + rdd.id() : Text.cut(rdd.name(), 80);
  }
}

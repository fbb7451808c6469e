package dev.hearth.runtime.spark.cache;

import dev.hearth.runtime.cache.RepeatedWork;
import dev.hearth.runtime.job.DriverDiagnostics;
import dev.hearth.runtime.job.Text;
import dev.hearth.runtime.spark.ScalaCollections;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerEvent;
import org.apache.spark.scheduler.SparkListenerStageCompleted;
import org.apache.spark.scheduler.StageInfo;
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

  private final RepeatedWork<String> repeats;
  private final DriverDiagnostics findings;
  private final Map<Long, String> runningQueries = new HashMap<>();

  RepeatListener(RepeatedWork<String> repeats, DriverDiagnostics findings) {
    this.repeats = repeats;
    this.findings = findings;
  }

  @Override
  public void onStageCompleted(SparkListenerStageCompleted event) {
    StageInfo stage = event.stageInfo();
    if (stage.failureReason().isDefined() || stage.taskMetrics() == null) {
      return;
    }
    if (stage.shuffleDepId().isEmpty()) {
      // A query's stages are submitted from Spark's own threads, and named after those.
      findings.result(
          stage.taskMetrics().resultSize(),
          runningQueries.values().stream().findFirst().orElse(place(stage.name())));
    }
    List<RDDInfo> rdds = ScalaCollections.toList(stage.rddInfos());
    if (runningQueries.isEmpty() && stage.numTasks() == rdds.get(0).numPartitions()) {
      Map<Integer, RDDInfo> byId =
          rdds.stream().collect(Collectors.toMap(RDDInfo::id, rdd -> rdd, (a, b) -> a));
      Deque<RDDInfo> todo = new ArrayDeque<>(List.of(byId.remove(rdds.get(0).id())));
      while (!todo.isEmpty()) {
        RDDInfo rdd = todo.remove();
        List<Object> parents = ScalaCollections.toList(rdd.parentIds());
        if (isWork(rdd, parents, byId)
            && !repeats.computed(
                "rdd " + rdd.id(),
                () -> name(rdd),
                place(rdd.callSite()),
                stage.taskMetrics().executorRunTime())) {
          parents.stream().map(byId::remove).filter(Objects::nonNull).forEach(todo::add);
        }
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
      runningQueries.put(start.executionId(), place(start.description()));
    } else if (event instanceof SparkListenerSQLExecutionEnd end) {
      String callSite = runningQueries.remove(end.executionId());
      if (callSite != null
          && runningQueries.isEmpty()
          && end.qe() != null
          && end.executionFailure().isEmpty()
          && !PARTIAL_ACTIONS.contains(end.executionName().getOrElse(() -> ""))) {
        count(end.qe().withCachedData(), callSite, TimeUnit.NANOSECONDS.toMillis(end.duration()));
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
      if (isWork(plan)
          && seen.add(plan.hashCode())
          && !repeats.computed(
              "plan " + plan.hashCode(), () -> Caches.describe(plan), callSite, millis)) {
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

  /** "Job.java:12" of "map at Job.java:12". */
  private static String place(String shortForm) {
    int at = shortForm.lastIndexOf(" at ");
    return Text.cut(at < 0 ? shortForm : shortForm.substring(at + 4), 120);
  }
}

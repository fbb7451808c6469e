package dev.hearth.operator.lifecycle;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.operator.advice.Problem;
import dev.hearth.operator.advice.Reason;
import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.plan.Role;
import dev.hearth.protocol.Poll;
import dev.hearth.protocol.Report;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The open attempt's executors. */
final class Fleet {
  /** Crashes further apart than this are not a loop. */
  private static final Duration CRASH_MEMORY = Duration.ofMinutes(10);

  /** Spark notices a death first. Removing the pod at once would hide its cause. */
  private static final Duration TIME_TO_DIE = Duration.ofSeconds(10);

  private static final Duration TIME_TO_CONNECT = Duration.ofSeconds(90);

  /** Keeps one large job from holding a reconcile thread for long. */
  private static final int STARTS_AT_ONCE = 50;

  private final Draft draft;
  private final Plan plan;
  private final @Nullable Report report;
  private final Map<Integer, JobProcess> executors = new TreeMap<>();

  Fleet(Draft draft, Observed seen, Plan plan, @Nullable Report report) {
    this.draft = draft;
    this.plan = plan;
    this.report = report;
    seen.of(Role.EXECUTOR, draft.attempt)
        .forEach(executor -> executors.put(executor.id(), executor));
  }

  /**
   * Counts each loss once. Returns a problem when executors crash so often that the attempt fails.
   */
  Optional<Problem> countLosses() {
    SortedSet<Integer> expected = new TreeSet<>(draft.executorIds);
    executors.keySet().stream().filter(id -> id > draft.lastExecutorId).forEach(expected::add);
    executors.keySet().forEach(id -> draft.lastExecutorId = Math.max(draft.lastExecutorId, id));
    draft.executorIds = new TreeSet<>();
    Problem crash = null;
    for (int id : expected) {
      JobProcess executor = executors.get(id);
      if (executor != null && executor.live()) {
        draft.executorIds.add(id);
      } else if (!inStage(Report.Stage.FINISHED) && !stoppedByDriver(executor)) {
        JobProcess.Ended end = Endings.end(executor);
        Problem problem = Endings.ofExecutor(plan, id, end);
        draft.lost++;
        Health.blame(draft, problem);
        draft.warn(problem);
        boolean causedByJob = problem.reason() != Reason.EXECUTOR_LOST;
        draft.deaths.add(
            new Poll.Death(Integer.toString(id), end.exitCode(), causedByJob, problem.message()));
        if (causedByJob) {
          countCrash();
          crash = problem;
        }
      }
    }
    if (crash == null || draft.executorCrashes <= Math.max(3, 2 * plan.executors())) {
      return Optional.empty();
    }
    return Optional.of(
        new Problem(
            crash.reason(),
            "Executors crashed %d times in a row. %s"
                .formatted(draft.executorCrashes, crash.message())));
  }

  /** Starts and removes executors until there are as many as wanted. */
  void resize() {
    draft.wanted = plan.executors();
    List<JobProcess> kept = new ArrayList<>();
    int places = draft.wanted;
    for (JobProcess executor : executors.values()) {
      if (executor.live()) {
        kept.add(executor);
      } else if (stoppedByDriver(executor)
          && (!inStage(Report.Stage.RUNNING) || connected(executor))) {
        // It keeps its place until a new SparkContext shows that the job wants another.
        places--;
      } else if (!executor.removing()) {
        draft.actions.add(new Action.Remove(executor));
      }
    }
    removeUnwanted(kept);
    // Those that hold no data yet go first, and then the youngest.
    kept.sort(Comparator.comparing(executor -> !connected(executor)));
    while (kept.size() > draft.wanted) {
      JobProcess surplus = kept.remove(kept.size() - 1);
      draft.executorIds.remove(surplus.id());
      draft.actions.add(new Action.Remove(surplus));
      draft.deaths.add(
          new Poll.Death(
              Integer.toString(surplus.id()), -1, false, "executors.count was lowered."));
    }
    draft.running =
        (int)
            kept.stream()
                .filter(executor -> executor.state() instanceof JobProcess.Running)
                .count();
    if (!inStage(Report.Stage.FINISHED)) {
      for (int next = 1; next <= Math.min(STARTS_AT_ONCE, places - kept.size()); next++) {
        draft.actions.add(new Action.StartExecutor(draft.attempt, draft.lastExecutorId + next));
      }
    }
  }

  /** Whether Spark is ready for tasks, and has nothing to run them on. */
  boolean idle() {
    return report != null
        && report.stage() == Report.Stage.RUNNING
        && report.executors().connected().isEmpty();
  }

  Problem whyIdle() {
    if (draft.running > 0
        && draft.waitingSince != null
        && draft.reached(draft.waitingSince.plus(TIME_TO_CONNECT))) {
      return new Problem(
          Reason.EXECUTORS_NOT_CONNECTED,
          "Executors run, and none has reached the driver. Check cluster DNS, and allow traffic between the job's pods.");
    }
    return new Problem(Reason.STARTING, "The driver is waiting for executors.");
  }

  private void removeUnwanted(List<JobProcess> live) {
    List<JobProcess> unwanted =
        live.stream()
            .filter(
                executor ->
                    report != null
                        && report.executors().unwanted().contains(Integer.toString(executor.id())))
            .toList();
    draft.unwantedSince =
        unwanted.isEmpty() ? null : requireNonNullElse(draft.unwantedSince, draft.now);
    if (draft.unwantedSince != null && draft.reached(draft.unwantedSince.plus(TIME_TO_DIE))) {
      unwanted.forEach(executor -> draft.actions.add(new Action.Remove(executor)));
    }
  }

  private void countCrash() {
    boolean inARow =
        draft.lastCrashTime != null && draft.now.isBefore(draft.lastCrashTime.plus(CRASH_MEMORY));
    draft.executorCrashes = inARow ? draft.executorCrashes + 1 : 1;
    draft.lastCrashTime = draft.now;
  }

  private boolean inStage(Report.Stage stage) {
    return report != null && report.stage() == stage;
  }

  private boolean connected(JobProcess executor) {
    return report != null
        && report.executors().connected().contains(Integer.toString(executor.id()));
  }

  private static boolean stoppedByDriver(@Nullable JobProcess executor) {
    return executor != null
        && executor.state() instanceof JobProcess.Ended ended
        && ended.exitCode() == 0
        && ended.cause() == JobProcess.Cause.EXITED;
  }
}

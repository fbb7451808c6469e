package dev.hearth.operator.lifecycle;

import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.status.Reason;
import dev.hearth.operator.status.StatusReason;
import dev.hearth.protocol.Poll;
import dev.hearth.protocol.Report;
import java.time.Duration;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;

/** Counts each lost executor once, and tells the driver why it went. */
record Losses(DecisionBuilder draft, Plan plan, ExecutorSnapshot roll) {
  /** Crashes further apart than this are not a loop. */
  private static final Duration CRASH_MEMORY = Duration.ofMinutes(10);

  /** Returns a problem when executors crash so often that the attempt fails. */
  Optional<StatusReason> count() {
    NavigableSet<Integer> expected = new TreeSet<>(draft.executorIds);
    for (JobProcess executor : roll.executors()) {
      if (executor.id() > draft.lastExecutorId) {
        expected.add(executor.id());
        draft.lastExecutorId = executor.id();
      }
    }
    draft.executorIds = new TreeSet<>();
    Optional<StatusReason> crash = Optional.empty();
    for (int id : expected) {
      // One that is leaving may still be handing its blocks over, so the driver must not drop it.
      if (!gone(id)) {
        draft.executorIds.add(id);
      } else if (!roll.inStage(Report.Stage.FINISHED)
          && !ExecutorSnapshot.stoppedByDriver(roll.executor(id))) {
        Optional<StatusReason> latest = lose(id);
        crash = latest.isPresent() ? latest : crash;
      }
    }
    repeatOldDeaths();
    return crash
        .filter(
            problem ->
                draft.executorCrashes
                    > Math.max(3, 2 * Math.max(plan.executors(), expected.size())))
        .map(
            problem ->
                new StatusReason(
                    problem.reason(),
                    "Executors crashed %d times in a row. %s"
                        .formatted(draft.executorCrashes, problem.message())));
  }

  /** Returns the problem if the job caused it. */
  private Optional<StatusReason> lose(int id) {
    JobProcess.Ended end = Endings.end(roll.executor(id));
    StatusReason problem =
        new Growth(draft, plan).afterExecutor(id, Endings.ofExecutor(plan, id, end));
    draft.lost++;
    Health.blame(draft, problem);
    draft.warn(problem);
    boolean causedByJob = problem.reason() != Reason.EXECUTOR_LOST;
    draft.deaths.add(
        new Poll.Death(Integer.toString(id), end.exitCode(), causedByJob, problem.message()));
    if (!causedByJob) {
      return Optional.empty();
    }
    boolean inARow =
        draft.lastCrashTime != null && draft.now.isBefore(draft.lastCrashTime.plus(CRASH_MEMORY));
    draft.executorCrashes = inARow ? draft.executorCrashes + 1 : 1;
    draft.lastCrashTime = draft.now;
    return Optional.of(problem);
  }

  /** For those that were released, and those whose death an earlier operator did not pass on. */
  private void repeatOldDeaths() {
    roll.knownToDriver()
        .filter(
            id ->
                id <= draft.lastExecutorId
                    && gone(id)
                    && (roll.unwanted(id) || !ExecutorSnapshot.stoppedByDriver(roll.executor(id))))
        .mapToObj(Integer::toString)
        .filter(id -> draft.deaths.stream().noneMatch(death -> death.executorId().equals(id)))
        .toList()
        .forEach(
            id -> draft.deaths.add(new Poll.Death(id, -1, false, "Executor " + id + " is gone.")));
  }

  private boolean gone(int id) {
    JobProcess executor = roll.executor(id);
    return executor == null || executor.ended();
  }
}

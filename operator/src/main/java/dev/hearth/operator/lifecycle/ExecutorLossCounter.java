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
record ExecutorLossCounter(DecisionBuilder builder, Plan plan, ExecutorSnapshot snapshot) {
  /** Crashes further apart than this are not a loop. */
  private static final Duration CRASH_MEMORY = Duration.ofMinutes(10);

  /** Returns a problem when executors crash so often that the attempt fails. */
  Optional<StatusReason> count() {
    NavigableSet<Integer> expected = new TreeSet<>(builder.executorIds);
    for (JobProcess executor : snapshot.executors()) {
      if (executor.id() > builder.lastExecutorId) {
        expected.add(executor.id());
        builder.lastExecutorId = executor.id();
      }
    }
    builder.executorIds = new TreeSet<>();
    Optional<StatusReason> crash = Optional.empty();
    for (int id : expected) {
      // One that is leaving may still be handing its blocks over, so the driver must not drop it.
      if (!gone(id)) {
        builder.executorIds.add(id);
      } else if (!snapshot.inStage(Report.Stage.FINISHED)
          && !ExecutorSnapshot.stoppedByDriver(snapshot.executor(id))) {
        Optional<StatusReason> latest = lose(id);
        crash = latest.isPresent() ? latest : crash;
      }
    }
    repeatOldDeaths();
    return crash
        .filter(
            problem ->
                builder.executorCrashes
                    > Math.max(3, 2 * Math.max(plan.executors(), expected.size())))
        .map(
            problem ->
                new StatusReason(
                    problem.reason(),
                    "Executors crashed %d times in a row. %s"
                        .formatted(builder.executorCrashes, problem.message())));
  }

  /** Returns the problem if the job caused it. */
  private Optional<StatusReason> lose(int id) {
    JobProcess.Ended end = TerminationReasons.end(snapshot.executor(id));
    StatusReason problem =
        new MemoryGrowth(builder, plan)
            .afterExecutor(id, TerminationReasons.ofExecutor(plan, id, end));
    builder.lost++;
    HealthConditions.markFailed(builder, problem);
    builder.warn(problem);
    boolean causedByJob = problem.reason() != Reason.EXECUTOR_LOST;
    builder.deaths.add(
        new Poll.Death(Integer.toString(id), end.exitCode(), causedByJob, problem.message()));
    if (!causedByJob) {
      return Optional.empty();
    }
    boolean inARow =
        builder.lastCrashTime != null
            && builder.now.isBefore(builder.lastCrashTime.plus(CRASH_MEMORY));
    builder.executorCrashes = inARow ? builder.executorCrashes + 1 : 1;
    builder.lastCrashTime = builder.now;
    return Optional.of(problem);
  }

  /** For those that were released, and those whose death an earlier operator did not pass on. */
  private void repeatOldDeaths() {
    snapshot
        .knownToDriver()
        .filter(
            id ->
                id <= builder.lastExecutorId
                    && gone(id)
                    && (snapshot.unwanted(id)
                        || !ExecutorSnapshot.stoppedByDriver(snapshot.executor(id))))
        .mapToObj(Integer::toString)
        .filter(id -> builder.deaths.stream().noneMatch(death -> death.executorId().equals(id)))
        .toList()
        .forEach(
            id ->
                builder.deaths.add(new Poll.Death(id, -1, false, "Executor " + id + " is gone.")));
  }

  private boolean gone(int id) {
    JobProcess executor = snapshot.executor(id);
    return executor == null || executor.ended();
  }
}

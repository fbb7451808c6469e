package dev.hearth.operator.lifecycle;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.api.Condition;
import dev.hearth.api.Phase;
import dev.hearth.api.SparkJob;
import dev.hearth.api.SparkJobSpec;
import dev.hearth.api.SparkJobStatus;
import dev.hearth.api.Tracking;
import dev.hearth.operator.status.Reason;
import dev.hearth.operator.status.StatusReason;
import dev.hearth.protocol.Poll;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Collects one decision: the next status, part by part, and what to do once it is saved. */
final class DecisionBuilder {
  final SparkJobSpec spec;
  final Instant now;
  final JobProgress progress;
  final AttemptState attempt;
  final ExecutorState executors;
  final GrownMemory grown;
  final RejectionState rejections;
  final ReportedFigures figures;
  final CheckpointFolderState checkpoints;
  final RevisionState revision;

  /** The queue in which the job has a place, or has asked for one. */
  @Nullable String queue;

  private final SparkJobStatus before;
  private final Set<Action> actions = new LinkedHashSet<>();
  private final Map<String, Poll.Death> deaths = new LinkedHashMap<>();
  private final long generation;
  private final Map<String, Condition> conditions = new LinkedHashMap<>();
  private final List<JobEvent> events = new ArrayList<>();
  private @Nullable String reason;
  private @Nullable String message;
  private @Nullable Instant wakeAt;

  DecisionBuilder(SparkJob job, Instant now) {
    this.spec = job.getSpec();
    this.before = job.getStatus();
    this.now = now.truncatedTo(ChronoUnit.SECONDS);
    generation = requireNonNullElse(job.getMetadata().getGeneration(), 1L);
    progress = new JobProgress(before);
    attempt = new AttemptState(before);
    executors = new ExecutorState(before);
    grown = new GrownMemory(before.tracking());
    rejections = new RejectionState(before.tracking());
    figures = new ReportedFigures(before);
    checkpoints = new CheckpointFolderState(before);
    revision = new RevisionState(before.tracking());
    queue = before.tracking().queue();
    reason = before.reason();
    message = before.message();
    before.conditions().forEach(condition -> conditions.put(condition.type(), condition));
  }

  /** Adds an action, unless it is there already. */
  void add(Action action) {
    actions.add(action);
  }

  /** Adds a death for the driver to hear of, unless that executor's is there already. */
  void add(Poll.Death death) {
    deaths.putIfAbsent(death.executorId(), death);
  }

  /** Sets reason and message. Returns whether the reason is a new one. */
  boolean explain(@Nullable StatusReason problem) {
    reason = problem == null ? null : problem.reason().word();
    message = problem == null ? null : problem.message();
    return !Objects.equals(reason, before.reason());
  }

  boolean isExplainedBy(Reason why) {
    return why.word().equals(reason);
  }

  void warn(StatusReason problem) {
    events.add(new JobEvent(true, problem.reason(), problem.message()));
  }

  void tell(Reason why, String text) {
    events.add(new JobEvent(false, why, text));
  }

  Optional<Condition> condition(String type) {
    return Optional.ofNullable(conditions.get(type));
  }

  /** Sets a condition; null stands for Unknown. Returns whether its reason is a new one. */
  boolean condition(String type, @Nullable Boolean holds, StatusReason why) {
    String status = holds == null ? "Unknown" : holds ? "True" : "False";
    Condition old = conditions.get(type);
    Instant since = old != null && old.status().equals(status) ? old.lastTransitionTime() : now;
    conditions.put(
        type, new Condition(type, status, why.reason().word(), why.message(), since, generation));
    return old == null || !old.reason().equals(why.reason().word());
  }

  void dropCondition(String type) {
    conditions.remove(type);
  }

  /** Whether the time has come. If not, the job is looked at again when it does. */
  boolean reached(Instant time) {
    if (!now.isBefore(time)) {
      return true;
    }
    wakeAt = wakeAt == null || time.isBefore(wakeAt) ? time : wakeAt;
    return false;
  }

  void lookAgainSoon() {
    reached(now.plusSeconds(4));
  }

  void closeAttempt() {
    if (attempt.isOpen()) {

      actions.removeIf(
          action -> action instanceof Action.StartDriver || action instanceof Action.StartExecutor);
      actions.add(new Action.TearDown(attempt.number()));
      checkpoints.closeAttempt();
    }
    attempt.close();
    executors.closeAttempt();
    grown.closeAttempt();
    revision.closeAttempt();
    figures.endStreams();
  }

  void succeed() {
    finish(Phase.SUCCEEDED);
    explain(null);
    StatusReason done =
        new StatusReason(
            Reason.COMPLETED,
            "The job succeeded"
                + (attempt.number() > 1 ? " in attempt " + attempt.number() : "")
                + ".");
    condition(Condition.COMPLETE, true, done);
    tell(done.reason(), done.message());
  }

  void fail(StatusReason problem) {
    finish(Phase.FAILED);
    explain(problem);
    condition(Condition.FAILED, true, problem);
    warn(problem);
  }

  Tracking tracking() {
    return new Tracking(
        attempt.isOpen(),
        attempt.failures(),
        attempt.retryTime(),
        attempt.waitingSince(),
        IdRanges.format(executors.ids()),
        executors.lastId(),
        executors.crashes(),
        executors.lastCrashTime(),
        executors.unwantedSince(),
        checkpoints.cleanupSince(),
        grown.driver(),
        grown.executor(),
        grown.lastSmallExecutor(),
        grown.grewInAttempt(),
        executors.lastCrashReason(),
        attempt.diskEvictions(),
        rejections.saved(),
        revision.saved(),
        checkpoints.holdsStreams(),
        queue,
        attempt.logsEvents(),
        checkpoints.isUnused());
  }

  Decision build(boolean holdsJob) {
    SparkJobStatus status =
        new SparkJobStatus(
            progress.phase(),
            reason,
            message,
            attempt.number(),
            generation,
            progress.startTime(),
            progress.completionTime(),
            attempt.driverPod(),
            attempt.uiService(),
            List.copyOf(conditions.values()),
            executors.counts(),
            figures.memory(),
            figures.cache(),
            checkpoints.status(),
            figures.advice(),
            tracking(),
            figures.streams(),
            figures.historyUrl());
    return new Decision(
        status,
        List.copyOf(actions),
        List.copyOf(deaths.values()),
        List.copyOf(events),
        holdsJob,
        wakeAt);
  }

  private void finish(Phase outcome) {
    closeAttempt();
    progress.finish(outcome, now);
    rejections.clear();
    attempt.cancelRetry();
  }
}

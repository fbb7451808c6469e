package dev.hearth.operator.lifecycle;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.api.CacheStatus;
import dev.hearth.api.CheckpointStatus;
import dev.hearth.api.Condition;
import dev.hearth.api.MemoryStatus;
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
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A decision in the making: the status in a form that can be changed, and what to do about it. */
final class DecisionBuilder {
  final SparkJobSpec spec;
  final SparkJobStatus before;
  final Instant now;
  final List<Action> actions = new ArrayList<>();
  final List<Poll.Death> deaths = new ArrayList<>();

  Phase phase;
  int attempt;
  @Nullable Instant startTime;
  @Nullable Instant completionTime;
  @Nullable String driverPod;
  @Nullable String uiService;
  int wanted;
  int running;
  int lost;
  @Nullable MemoryStatus memory;
  @Nullable CacheStatus cache;
  @Nullable CheckpointStatus checkpoints;
  List<String> advice;

  boolean attemptOpen;
  int failures;
  @Nullable Instant retryTime;
  @Nullable Instant waitingSince;
  NavigableSet<Integer> executorIds;
  int lastExecutorId;
  int executorCrashes;
  @Nullable Instant lastCrashTime;
  @Nullable Instant unwantedSince;
  @Nullable Instant cleanupSince;
  Tracking.@Nullable Grown driverGrown;
  Tracking.@Nullable Grown executorGrown;
  int grewAfterExecutor;
  boolean grewInAttempt;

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
    phase = before.phase();
    reason = before.reason();
    message = before.message();
    attempt = before.attempt();
    startTime = before.startTime();
    completionTime = before.completionTime();
    driverPod = before.driverPod();
    before.conditions().forEach(condition -> conditions.put(condition.type(), condition));
    lost = before.executors().lost();
    memory = before.memory();
    cache = before.cache();
    checkpoints = before.checkpoints();
    advice = before.advice();
    Tracking tracking = before.tracking();
    attemptOpen = tracking.attemptOpen();
    failures = tracking.failures();
    retryTime = tracking.retryTime();
    waitingSince = tracking.waitingSince();
    executorIds = IdRanges.parse(tracking.executorIds());
    lastExecutorId = tracking.lastExecutorId();
    executorCrashes = tracking.executorCrashes();
    lastCrashTime = tracking.lastCrashTime();
    unwantedSince = tracking.unwantedSince();
    cleanupSince = tracking.cleanupSince();
    driverGrown = tracking.driverGrown();
    executorGrown = tracking.executorGrown();
    grewAfterExecutor = tracking.grewAfterExecutor();
    grewInAttempt = tracking.grewInAttempt();
  }

  /** Sets reason and message. Returns whether the reason is a new one. */
  boolean explain(@Nullable StatusReason problem) {
    reason = problem == null ? null : problem.reason().word();
    message = problem == null ? null : problem.message();
    return !Objects.equals(reason, before.reason());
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
    if (attemptOpen) {

      actions.removeIf(
          action -> action instanceof Action.StartDriver || action instanceof Action.StartExecutor);
      actions.add(new Action.TearDown(attempt));
    }
    attemptOpen = false;
    uiService = null;
    wanted = 0;
    running = 0;
    waitingSince = null;
    executorIds = new TreeSet<>();
    lastExecutorId = 0;
    executorCrashes = 0;
    lastCrashTime = null;
    unwantedSince = null;
    grewAfterExecutor = 0;
    grewInAttempt = false;
  }

  void succeed() {
    finish(Phase.SUCCEEDED);
    explain(null);
    StatusReason done =
        new StatusReason(
            Reason.COMPLETED,
            "The job succeeded" + (attempt > 1 ? " in attempt " + attempt : "") + ".");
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
        attemptOpen,
        failures,
        retryTime,
        waitingSince,
        IdRanges.format(executorIds),
        lastExecutorId,
        executorCrashes,
        lastCrashTime,
        unwantedSince,
        cleanupSince,
        driverGrown,
        executorGrown,
        grewAfterExecutor,
        grewInAttempt);
  }

  Decision decision(boolean holdsJob) {
    SparkJobStatus status =
        new SparkJobStatus(
            phase,
            reason,
            message,
            attempt,
            generation,
            startTime,
            completionTime,
            driverPod,
            uiService,
            List.copyOf(conditions.values()),
            new SparkJobStatus.ExecutorCounts(wanted, running, lost),
            memory,
            cache,
            checkpoints,
            advice,
            tracking());
    return new Decision(
        status, List.copyOf(actions), List.copyOf(deaths), List.copyOf(events), holdsJob, wakeAt);
  }

  private void finish(Phase outcome) {
    closeAttempt();
    phase = outcome;
    completionTime = now;
    retryTime = null;
  }
}

package dev.hearth.operator.lifecycle;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hearth.api.Phase;
import dev.hearth.api.SparkJob;
import dev.hearth.operator.advice.Phrases;
import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.plan.Role;
import dev.hearth.operator.status.Reason;
import dev.hearth.operator.status.StatusReason;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A job's life.
 *
 * @param cleanupPatience how long a failing store may delay the deletion of checkpoints
 */
public record Lifecycle(Duration cleanupPatience) {
  private static final int DRIVER_LOGS_KEPT = 3;

  public Decision decide(SparkJob job, ObservedState seen, Instant now) {
    DecisionBuilder builder = new DecisionBuilder(job, now);
    String deleted = job.getMetadata().getDeletionTimestamp();
    if (deleted != null) {
      builder.closeAttempt();
      if (!builder.phase.finished()) {
        builder.explain(new StatusReason(Reason.DELETING, "The job is being deleted."));
      }
    } else if (!builder.phase.finished()) {
      advance(builder, seen);
    }
    return conclude(builder, seen, deleted == null ? null : Instant.parse(deleted));
  }

  /** Fails a job whose user has stopped it. */
  public Decision interrupt(SparkJob job, ObservedState seen, Instant now) {
    DecisionBuilder builder = new DecisionBuilder(job, now);
    if (!builder.phase.finished()) {
      builder.fail(new StatusReason(Reason.INTERRUPTED, "The run was interrupted."));
    }
    return conclude(builder, seen, null);
  }

  private Decision conclude(
      DecisionBuilder builder, ObservedState seen, @Nullable Instant deleted) {
    removeOldProcesses(builder, seen, deleted != null);
    CheckpointRetention retention =
        new CheckpointRetention(builder, seen, deleted, cleanupPatience);
    retention.apply();
    Integer ttl = builder.spec.ttlSecondsAfterFinished();
    if (deleted == null
        && ttl != null
        && builder.completionTime != null
        && !retention.underWay()
        && builder.reached(builder.completionTime.plusSeconds(ttl))) {
      builder.actions.add(new Action.DeleteJob());
    }
    return builder.decision(retention.holdsJob());
  }

  private static void advance(DecisionBuilder builder, ObservedState seen) {
    Plan plan = seen.plan();
    if (plan != null && builder.attemptOpen) {
      new AttemptSupervisor(builder, seen, plan).follow();
    }
    if (builder.phase.finished()) {
      return;
    }
    if (builder.spec.suspend()) {
      suspend(builder);
      return;
    }
    if (builder.phase == Phase.SUSPENDED) {
      builder.phase = Phase.PENDING;
    }
    Instant started = requireNonNullElse(builder.startTime, builder.now);
    builder.startTime = started;
    Integer deadline = builder.spec.activeDeadlineSeconds();
    if (deadline != null && builder.reached(started.plusSeconds(deadline))) {
      builder.fail(
          new StatusReason(
              Reason.DEADLINE_EXCEEDED,
              "The job was still active after %s. Raise activeDeadlineSeconds."
                  .formatted(Phrases.time(deadline * 1000L))));
    } else if (plan == null) {
      StartDeadline.blocked(builder, requireNonNull(seen.refusal()));
    } else if (builder.attemptOpen || AttemptOpener.admit(builder, seen, plan)) {
      new AttemptSupervisor(builder, seen, plan).supervise();
    }
  }

  private static void suspend(DecisionBuilder builder) {
    builder.closeAttempt();
    builder.phase = Phase.SUSPENDED;
    builder.startTime = null;
    builder.retryTime = null;
    StatusReason suspended =
        new StatusReason(
            Reason.SUSPENDED, "The job is suspended. Set suspend to false to continue.");
    if (builder.explain(suspended)) {
      builder.tell(suspended.reason(), suspended.message());
    }
  }

  /** Clears away the processes of attempts that are over, but for the last few drivers' logs. */
  private static void removeOldProcesses(
      DecisionBuilder builder, ObservedState seen, boolean deleted) {
    for (JobProcess process : seen.processes()) {
      // An executor that is being drained has nobody left to hand its blocks to.
      boolean onItsWay = process.removing() && (process.role() == Role.DRIVER || process.ended());
      if (onItsWay || (builder.attemptOpen && process.attempt() == builder.attempt)) {
        continue;
      }
      // Said again while executors are left, in case an operator died before it got to it.
      Action tearDown = new Action.TearDown(process.attempt());
      if (process.role() == Role.EXECUTOR
          && !process.removing()
          && !builder.actions.contains(tearDown)) {
        builder.actions.add(tearDown);
      }
      boolean keepLog =
          process.role() == Role.DRIVER
              && process.attempt() > builder.attempt - DRIVER_LOGS_KEPT
              && !deleted
              && builder.phase != Phase.SUSPENDED;
      if (!keepLog || process.state() instanceof JobProcess.Waiting) {
        builder.actions.add(new Action.Remove(process));
      } else if (process.live() || process.lingers()) {
        builder.actions.add(new Action.StopDriver(process));
      }
    }
  }
}

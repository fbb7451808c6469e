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

  public Decision decide(SparkJob job, Observed seen, Instant now) {
    DecisionBuilder draft = new DecisionBuilder(job, now);
    String deleted = job.getMetadata().getDeletionTimestamp();
    if (deleted != null) {
      draft.closeAttempt();
      if (!draft.phase.finished()) {
        draft.explain(new StatusReason(Reason.DELETING, "The job is being deleted."));
      }
    } else if (!draft.phase.finished()) {
      advance(draft, seen);
    }
    return conclude(draft, seen, deleted == null ? null : Instant.parse(deleted));
  }

  /** Fails a job whose user has stopped it. */
  public Decision interrupt(SparkJob job, Observed seen, Instant now) {
    DecisionBuilder draft = new DecisionBuilder(job, now);
    if (!draft.phase.finished()) {
      draft.fail(new StatusReason(Reason.INTERRUPTED, "The run was interrupted."));
    }
    return conclude(draft, seen, null);
  }

  private Decision conclude(DecisionBuilder draft, Observed seen, @Nullable Instant deleted) {
    sweep(draft, seen, deleted != null);
    Retention retention = new Retention(draft, seen, deleted, cleanupPatience);
    retention.apply();
    Integer ttl = draft.spec.ttlSecondsAfterFinished();
    if (deleted == null
        && ttl != null
        && draft.completionTime != null
        && !retention.underWay()
        && draft.reached(draft.completionTime.plusSeconds(ttl))) {
      draft.actions.add(new Action.DeleteJob());
    }
    return draft.decision(retention.holdsJob());
  }

  private static void advance(DecisionBuilder draft, Observed seen) {
    Plan plan = seen.plan();
    if (plan != null && draft.attemptOpen) {
      new Attempt(draft, seen, plan).follow();
    }
    if (draft.phase.finished()) {
      return;
    }
    if (draft.spec.suspend()) {
      suspend(draft);
      return;
    }
    if (draft.phase == Phase.SUSPENDED) {
      draft.phase = Phase.PENDING;
    }
    Instant started = requireNonNullElse(draft.startTime, draft.now);
    draft.startTime = started;
    Integer deadline = draft.spec.activeDeadlineSeconds();
    if (deadline != null && draft.reached(started.plusSeconds(deadline))) {
      draft.fail(
          new StatusReason(
              Reason.DEADLINE_EXCEEDED,
              "The job was still active after %s. Raise activeDeadlineSeconds."
                  .formatted(Phrases.time(deadline * 1000L))));
    } else if (plan == null) {
      Waits.blocked(draft, requireNonNull(seen.refusal()));
    } else if (draft.attemptOpen || Admission.admit(draft, seen, plan)) {
      new Attempt(draft, seen, plan).supervise();
    }
  }

  private static void suspend(DecisionBuilder draft) {
    draft.closeAttempt();
    draft.phase = Phase.SUSPENDED;
    draft.startTime = null;
    draft.retryTime = null;
    StatusReason suspended =
        new StatusReason(
            Reason.SUSPENDED, "The job is suspended. Set suspend to false to continue.");
    if (draft.explain(suspended)) {
      draft.tell(suspended.reason(), suspended.message());
    }
  }

  /** Clears away the processes of attempts that are over, but for the last few drivers' logs. */
  private static void sweep(DecisionBuilder draft, Observed seen, boolean deleted) {
    for (JobProcess process : seen.processes()) {
      // An executor that is being drained has nobody left to hand its blocks to.
      boolean onItsWay = process.removing() && (process.role() == Role.DRIVER || process.ended());
      if (onItsWay || (draft.attemptOpen && process.attempt() == draft.attempt)) {
        continue;
      }
      // Said again while executors are left, in case an operator died before it got to it.
      Action dismantle = new Action.Dismantle(process.attempt());
      if (process.role() == Role.EXECUTOR
          && !process.removing()
          && !draft.actions.contains(dismantle)) {
        draft.actions.add(dismantle);
      }
      boolean keepLog =
          process.role() == Role.DRIVER
              && process.attempt() > draft.attempt - DRIVER_LOGS_KEPT
              && !deleted
              && draft.phase != Phase.SUSPENDED;
      if (!keepLog || process.state() instanceof JobProcess.Waiting) {
        draft.actions.add(new Action.Remove(process));
      } else if (process.live() || process.lingers()) {
        draft.actions.add(new Action.Halt(process));
      }
    }
  }
}

package dev.hearth.operator.lifecycle;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hearth.api.CheckpointStatus;
import dev.hearth.api.CheckpointStatus.State;
import dev.hearth.api.Phase;
import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.plan.RetentionPolicy;
import dev.hearth.operator.plan.Store;
import dev.hearth.operator.status.Reason;
import dev.hearth.operator.status.StatusReason;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Deletes a job's checkpoints when its policy says so, and gives up in bounded time.
 *
 * @param deleted when the SparkJob's deletion was asked for
 */
record CheckpointRetention(
    DecisionBuilder builder, ObservedState seen, @Nullable Instant deleted, Duration patience) {
  /** A deletion that has not failed may be a large one, so it gets this many times the patience. */
  private static final int WHILE_WORKING = 5;

  void apply() {
    CheckpointStatus folder = builder.checkpoints.status();
    if (folder == null
        || folder.state() == State.DELETED
        || (deleted == null && !builder.progress.finished())) {
      return;
    }
    if (folder.state() == State.LEFT_BEHIND) {
      if (!oneMoreTry()) {
        return;
      }
      builder.checkpoints.resetCleanup();
    }
    if (builder.checkpoints.isUnused() && due()) {
      builder.checkpoints.update(folder.in(State.DELETED, null));
    } else if (folder.state() == State.DELETING || due()) {
      delete(folder);
    } else {
      builder.checkpoints.update(
          folder.in(
              State.KEPT,
              expiry()
                  .map(time -> "Kept until " + time + ".")
                  .orElse(
                      builder.checkpoints.holdsStreams()
                          ? "Kept, because it holds the checkpoint of a stream."
                          : null)));
    }
  }

  boolean underWay() {
    return builder.checkpoints.isIn(State.DELETING);
  }

  /** A job with nothing to delete holds no finalizer, so it can go even when no operator runs. */
  boolean holdsJob() {
    if (deleted != null || builder.checkpoints.status() == null || builder.checkpoints.isUnused()) {
      return underWay();
    }
    return underWay() || (!builder.checkpoints.isIn(State.DELETED) && policy().deleteWithJob());
  }

  /** What was left behind when the job finished is tried again when the job is deleted. */
  private boolean oneMoreTry() {
    Instant lastTry = builder.checkpoints.cleanupSince();
    return deleted != null
        && policy().deleteWithJob()
        && (lastTry == null || lastTry.isBefore(deleted));
  }

  private boolean due() {
    return (deleted != null && policy().deleteWithJob())
        || (builder.progress.phase() == Phase.SUCCEEDED
            && policy().deleteOnSuccess()
            // That is the default, so nobody need have asked for it.
            && !builder.checkpoints.holdsStreams())
        || (builder.progress.phase() == Phase.FAILED
            && policy().deleteOnFailure()
            // They may hold the only copy of what the job was overwriting.
            && !builder.isExplainedBy(Reason.RESUME_UNSAFE))
        || expiry().filter(builder::reached).isPresent();
  }

  private void delete(CheckpointStatus folder) {
    // The API server's clock may be ahead of this one, and the one more try must stay one.
    Instant since =
        requireNonNullElse(
            builder.checkpoints.cleanupSince(),
            deleted != null && deleted.isAfter(builder.now) ? deleted : builder.now);
    Outcome outcome =
        since.equals(builder.checkpoints.cleanupSince()) ? seen.cleanup() : Outcome.PENDING;
    builder.checkpoints.startCleanup(since);
    if (outcome instanceof Outcome.Done) {
      builder.checkpoints.update(folder.in(State.DELETED, null));
      if (!seemsEmpty(folder)) {
        builder.tell(Reason.CHECKPOINTS_DELETED, "Deleted " + folder.location() + ".");
      }
      return;
    }
    if (outcome instanceof Outcome.Fault
        && seemsEmpty(folder)
        && builder.progress.phase() == Phase.SUCCEEDED) {
      builder.checkpoints.forget();
      return;
    }
    Plan plan = seen.knownPlan();
    Store store = plan == null ? null : plan.store();
    if (plan == null) {
      giveUp(
          folder,
          "Hearth needs a valid spec to delete it. " + requireNonNull(seen.refusal()).message());
    } else if (store == null || !store.location().equals(folder.location())) {
      giveUp(folder, "The job's storage is no longer configured as it was.");
    } else if (!seen.allEnded()) {
      // A process that still runs could write again after the deletion.
      retry(folder, since.plus(patience), whyNotEnded(), false);
    } else if (outcome instanceof Outcome.Fault fault) {
      retry(
          folder, fault.hopeless() ? since : since.plus(patience), fault.problem().message(), true);
    } else {
      retry(folder, since.plus(patience.multipliedBy(WHILE_WORKING)), null, true);
    }
  }

  /**
   * Whether no checkpoint is known to have been written to a store that the job never asked for.
   * Deleting is still tried: a library may write to the folder on its own.
   */
  private boolean seemsEmpty(CheckpointStatus folder) {
    return seen.plan() != null
        && seen.plan().storeOnDemand()
        && builder.attempt.number() == 1
        && folder.written() == 0
        && !builder.checkpoints.holdsStreams();
  }

  private String whyNotEnded() {
    return seen.processes().stream()
        .flatMap(process -> Stream.ofNullable(process.lostNode()))
        .findFirst()
        .map(node -> "A process may still run on node " + node + ", which does not answer.")
        .orElse("The job's processes have not ended.");
  }

  private void retry(
      CheckpointStatus folder, Instant until, @Nullable String obstacle, boolean act) {
    if (builder.reached(until)) {
      giveUp(folder, requireNonNullElse(obstacle, "Deleting took too long."));
      return;
    }
    builder.checkpoints.update(folder.in(State.DELETING, obstacle));
    if (act) {
      builder.add(new Action.DeleteCheckpoints());
      builder.lookAgainSoon();
    }
  }

  private void giveUp(CheckpointStatus folder, String why) {
    StatusReason left =
        new StatusReason(
            Reason.CHECKPOINTS_LEFT_BEHIND,
            folder.location() + " was not deleted; remove it by hand. " + why);
    builder.checkpoints.update(folder.in(State.LEFT_BEHIND, left.message()));
    builder.warn(left);
  }

  private Optional<Instant> expiry() {
    Duration ttl = policy().ttl();
    Instant completed = builder.progress.completionTime();
    return ttl == null || completed == null ? Optional.empty() : Optional.of(completed.plus(ttl));
  }

  /** Not from the plan: a job whose spec is refused may still have a folder. */
  private RetentionPolicy policy() {
    return RetentionPolicy.of(builder.spec.checkpoint().retention());
  }
}

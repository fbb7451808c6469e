package dev.hearth.operator.lifecycle;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.api.Checkpoint;
import dev.hearth.api.CheckpointStatus;
import dev.hearth.api.CheckpointStatus.State;
import dev.hearth.api.Phase;
import dev.hearth.operator.plan.Store;
import dev.hearth.operator.plan.Values;
import dev.hearth.operator.status.Reason;
import dev.hearth.operator.status.StatusReason;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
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
    CheckpointStatus folder = builder.checkpoints;
    if (folder == null
        || folder.state() == State.DELETED
        || (deleted == null && !builder.phase.finished())) {
      return;
    }
    if (folder.state() == State.LEFT_BEHIND) {
      if (!oneMoreTry()) {
        return;
      }
      builder.cleanupSince = null;
    }
    if (folder.state() == State.DELETING || due()) {
      delete(folder);
    } else {
      builder.checkpoints =
          folder.in(State.KEPT, expiry().map(time -> "Kept until " + time + ".").orElse(null));
    }
  }

  boolean underWay() {
    return builder.checkpoints != null && builder.checkpoints.state() == State.DELETING;
  }

  /** A job with nothing to delete holds no finalizer, so it can go even when no operator runs. */
  boolean holdsJob() {
    if (deleted != null || builder.checkpoints == null) {
      return underWay();
    }
    return underWay()
        || (builder.checkpoints.state() != State.DELETED && deletes(policy().onJobDeletion()));
  }

  /** What was left behind when the job finished is tried again when the job is deleted. */
  private boolean oneMoreTry() {
    return deleted != null
        && deletes(policy().onJobDeletion())
        && (builder.cleanupSince == null || builder.cleanupSince.isBefore(deleted));
  }

  private boolean due() {
    return (deleted != null && deletes(policy().onJobDeletion()))
        || (builder.phase == Phase.SUCCEEDED && deletes(policy().onSuccess()))
        || (builder.phase == Phase.FAILED && deletes(policy().onFailure()))
        || expiry().filter(builder::reached).isPresent();
  }

  private void delete(CheckpointStatus folder) {
    // The API server's clock may be ahead of this one, and the one more try must stay one.
    Instant since =
        requireNonNullElse(
            builder.cleanupSince,
            deleted != null && deleted.isAfter(builder.now) ? deleted : builder.now);
    Outcome outcome = since.equals(builder.cleanupSince) ? seen.cleanup() : Outcome.PENDING;
    builder.cleanupSince = since;
    if (outcome instanceof Outcome.Done) {
      builder.checkpoints = folder.in(State.DELETED, null);
      builder.tell(Reason.CHECKPOINTS_DELETED, "Deleted " + folder.location() + ".");
      return;
    }
    Store store = seen.plan() == null ? null : seen.plan().store();
    if (store == null || !store.location().equals(folder.location())) {
      giveUp(folder, "The job's storage is no longer configured as it was.");
    } else if (!seen.allEnded()) {
      // A process that still runs could write again after the deletion.
      retry(folder, since.plus(patience), "The job's processes have not ended.", false);
    } else if (outcome instanceof Outcome.Fault fault) {
      retry(
          folder, fault.hopeless() ? since : since.plus(patience), fault.problem().message(), true);
    } else {
      retry(folder, since.plus(patience.multipliedBy(WHILE_WORKING)), null, true);
    }
  }

  private void retry(
      CheckpointStatus folder, Instant until, @Nullable String obstacle, boolean act) {
    if (builder.reached(until)) {
      giveUp(folder, requireNonNullElse(obstacle, "Deleting took too long."));
      return;
    }
    builder.checkpoints = folder.in(State.DELETING, obstacle);
    if (act) {
      builder.actions.add(new Action.DeleteCheckpoints());
      builder.lookAgainSoon();
    }
  }

  private void giveUp(CheckpointStatus folder, String why) {
    StatusReason left =
        new StatusReason(
            Reason.CHECKPOINTS_LEFT_BEHIND,
            folder.location() + " was not deleted; remove it by hand. " + why);
    builder.checkpoints = folder.in(State.LEFT_BEHIND, left.message());
    builder.warn(left);
  }

  private Optional<Instant> expiry() {
    String ttl = policy().ttl();
    return ttl == null || builder.completionTime == null
        ? Optional.empty()
        : Optional.of(builder.completionTime.plus(Values.duration(ttl)));
  }

  private Checkpoint.Retention policy() {
    return builder.spec.checkpoint().retention();
  }

  private static boolean deletes(String choice) {
    return choice.equalsIgnoreCase("Delete");
  }
}

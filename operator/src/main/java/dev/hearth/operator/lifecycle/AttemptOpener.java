package dev.hearth.operator.lifecycle;

import dev.hearth.api.Condition;
import dev.hearth.operator.plan.Digests;
import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.plan.Role;
import dev.hearth.operator.plan.Store;
import dev.hearth.operator.status.Reason;
import dev.hearth.operator.status.StatusFigures;
import dev.hearth.operator.status.StatusReason;
import dev.hearth.protocol.CheckpointReport;
import java.time.Instant;
import java.util.Optional;

/**
 * Lets the next attempt begin, once its delay is over, the last one is gone and the store works.
 */
final class AttemptOpener {
  private AttemptOpener() {}

  /** Returns whether an attempt was opened. */
  static boolean open(DecisionBuilder builder, ObservedState seen, Plan plan) {
    builder.executors.setWanted(plan.executors());
    if (builder.attempt.number() == 0) {
      builder.figures.setMemory(StatusFigures.memory(plan, null));
    }
    Instant retryTime = builder.attempt.retryTime();
    if (retryTime != null && !builder.reached(retryTime)) {
      return false;
    }
    Optional<JobProcess> oldDriver =
        seen.processes().stream()
            .filter(process -> process.role() == Role.DRIVER && !process.ended())
            .filter(driver -> driver.lostNode() == null || !LostNodes.fenced(builder, plan))
            .findAny();
    if (oldDriver.isPresent()) {
      String node = oldDriver.get().lostNode();
      if (node != null) {
        LostNodes.await(builder, node);
        return false;
      }
      // A pod on a dead node changes no more, and only the time tells.
      builder.lookAgainSoon();
      StartDeadline.blocked(
          builder,
          StartDeadline.isLate(builder)
              ? LostNodes.stopping(oldDriver.get())
              : new StatusReason(
                  Reason.STARTING,
                  "Waiting for the last driver, " + oldDriver.get().name() + ", to end."));
      return false;
    }
    Store store = plan.store();
    if (plan.storeOnDemand()) {
      builder.condition(
          Condition.STORAGE_READY,
          null,
          new StatusReason(
              Reason.STORAGE_NOT_CHECKED,
              "The default store is not used until the job takes a checkpoint."));
    } else if (store != null && !storageReady(builder, seen.storageCheck(), store)) {
      return false;
    }
    builder.attempt.openNext(plan.historyUrl().isPresent());
    if (builder.spec.restartsAlways()) {
      builder.revision.begin(Digests.ofRevision(builder.spec));
    }
    builder.checkpoints.openAttempt(builder.attempt.number() == 1, plan.storeOnDemand());
    if (store != null) {
      builder.checkpoints.update(
          StatusFigures.checkpoints(store.location(), CheckpointReport.NONE));
    }
    return true;
  }

  private static boolean storageReady(DecisionBuilder builder, Outcome check, Store store) {
    if (check instanceof Outcome.Done) {
      boolean checked =
          store instanceof Store.Folder
              || (store instanceof Store.Bucket bucket && bucket.credentialsSecret() != null);
      builder.condition(
          Condition.STORAGE_READY,
          checked ? true : null,
          checked
              ? new StatusReason(
                  Reason.STORAGE_CHECKED, "Hearth can write to " + store.location() + ".")
              : new StatusReason(
                  Reason.STORAGE_NOT_CHECKED,
                  "The job's own processes will check " + store.location() + "."));
      return true;
    }
    if (check instanceof Outcome.Fault fault) {
      builder.condition(Condition.STORAGE_READY, false, fault.problem());
      if (fault.hopeless()) {
        builder.fail(fault.problem());
      } else {
        StartDeadline.blocked(builder, fault.problem());
      }
    } else {
      StartDeadline.blocked(
          builder,
          StartDeadline.isLate(builder)
              ? new StatusReason(
                  Reason.SLOW_START, "The check of " + store.location() + " has had no answer yet.")
              : new StatusReason(Reason.STARTING, "Checking the checkpoint storage."));
    }
    if (!builder.progress.finished()) {
      builder.add(new Action.CheckStorage());
      builder.lookAgainSoon();
    }
    return false;
  }
}

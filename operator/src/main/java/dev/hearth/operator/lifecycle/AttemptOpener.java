package dev.hearth.operator.lifecycle;

import dev.hearth.api.Condition;
import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.plan.Role;
import dev.hearth.operator.plan.Store;
import dev.hearth.operator.status.Reason;
import dev.hearth.operator.status.StatusFigures;
import dev.hearth.operator.status.StatusReason;
import dev.hearth.protocol.CheckpointReport;
import java.util.Optional;

/**
 * Lets the next attempt begin, once its delay is over, the last one is gone and the store works.
 */
final class AttemptOpener {
  private AttemptOpener() {}

  /** Returns whether an attempt was opened. */
  static boolean admit(DecisionBuilder builder, ObservedState seen, Plan plan) {
    builder.wanted = plan.executors();
    if (builder.attempt == 0) {
      builder.memory = StatusFigures.memory(plan, null);
    }
    if (builder.retryTime != null && !builder.reached(builder.retryTime)) {
      return false;
    }
    Optional<JobProcess> oldDriver =
        seen.processes().stream()
            .filter(process -> process.role() == Role.DRIVER && !process.ended())
            .findAny();
    if (oldDriver.isPresent()) {
      StartDeadline.blocked(
          builder,
          new StatusReason(
              Reason.STARTING,
              "Waiting for the last driver, " + oldDriver.get().name() + ", to end."));
      return false;
    }
    Store store = plan.store();
    if (store != null && !storageReady(builder, seen.storageCheck(), store)) {
      return false;
    }
    builder.attempt++;
    builder.attemptOpen = true;
    builder.driverPod = null;
    builder.retryTime = null;
    builder.waitingSince = null;
    if (store != null) {
      builder.checkpoints = StatusFigures.checkpoints(store.location(), CheckpointReport.NONE);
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
          builder, new StatusReason(Reason.STARTING, "Checking the checkpoint storage."));
    }
    if (!builder.phase.finished()) {
      builder.actions.add(new Action.CheckStorage());
      builder.lookAgainSoon();
    }
    return false;
  }
}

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
final class Admission {
  private Admission() {}

  /** Returns whether an attempt was opened. */
  static boolean admit(DecisionBuilder draft, Observed seen, Plan plan) {
    draft.wanted = plan.executors();
    if (draft.attempt == 0) {
      draft.memory = StatusFigures.memory(plan, null);
    }
    if (draft.retryTime != null && !draft.reached(draft.retryTime)) {
      return false;
    }
    Optional<JobProcess> oldDriver =
        seen.processes().stream()
            .filter(process -> process.role() == Role.DRIVER && !process.ended())
            .findAny();
    if (oldDriver.isPresent()) {
      Waits.blocked(
          draft,
          new StatusReason(
              Reason.STARTING,
              "Waiting for the last driver, " + oldDriver.get().name() + ", to end."));
      return false;
    }
    Store store = plan.store();
    if (store != null && !storageReady(draft, seen.storageCheck(), store)) {
      return false;
    }
    draft.attempt++;
    draft.attemptOpen = true;
    draft.driverPod = null;
    draft.retryTime = null;
    draft.waitingSince = null;
    if (store != null) {
      draft.checkpoints = StatusFigures.checkpoints(store.location(), CheckpointReport.NONE);
    }
    return true;
  }

  private static boolean storageReady(DecisionBuilder draft, Outcome check, Store store) {
    if (check instanceof Outcome.Done) {
      boolean checked =
          store instanceof Store.Folder
              || (store instanceof Store.Bucket bucket && bucket.credentialsSecret() != null);
      draft.condition(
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
      draft.condition(Condition.STORAGE_READY, false, fault.problem());
      if (fault.hopeless()) {
        draft.fail(fault.problem());
      } else {
        Waits.blocked(draft, fault.problem());
      }
    } else {
      Waits.blocked(draft, new StatusReason(Reason.STARTING, "Checking the checkpoint storage."));
    }
    if (!draft.phase.finished()) {
      draft.actions.add(new Action.CheckStorage());
      draft.lookAgainSoon();
    }
    return false;
  }
}

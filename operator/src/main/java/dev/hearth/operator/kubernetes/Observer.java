package dev.hearth.operator.kubernetes;

import dev.hearth.api.SparkJob;
import dev.hearth.api.SparkJobStatus;
import dev.hearth.operator.lifecycle.JobProcess;
import dev.hearth.operator.lifecycle.Observed;
import dev.hearth.operator.plan.Code;
import dev.hearth.operator.plan.Defaults;
import dev.hearth.operator.plan.InvalidSpecException;
import dev.hearth.operator.plan.Names;
import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.plan.Planner;
import dev.hearth.operator.remote.BackgroundTask;
import dev.hearth.operator.remote.DriverLink;
import dev.hearth.operator.status.Reason;
import dev.hearth.operator.status.StatusReason;
import io.fabric8.kubernetes.api.model.Pod;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gathers what a decision about one job rests on. */
final class Observer {
  private final SparkJob job;
  private final Session session;
  private @Nullable Plan plan;
  private @Nullable StatusReason invalid;

  Observer(SparkJob job, Defaults defaults, Session session) {
    this.job = job;
    this.session = session;
    try {
      plan = checked(Planner.plan(job, defaults));
    } catch (InvalidSpecException e) {
      invalid = new StatusReason(Reason.INVALID_SPEC, e.problem());
    }
  }

  @Nullable Plan plan() {
    return plan;
  }

  Observed observe(Collection<Pod> pods) {
    SparkJobStatus status = job.getStatus();
    List<JobProcess> processes = new ArrayList<>();
    for (Pod pod : pods) {
      // A job that had this name before may still have pods.
      if (session.uid.equals(pod.getMetadata().getLabels().get(Labels.JOB_UID))) {
        PodStates.process(pod).ifPresent(processes::add);
        if (status.tracking().attemptOpen()
            && pod.getMetadata().getName().equals(Names.of(job).driver(status.attempt()))) {
          session.connect(pod, status.attempt());
        }
      }
    }
    return new Observed(
        plan,
        plan == null ? invalid : session.refusal,
        processes,
        session.link().map(DriverLink::report).orElse(null),
        session.link().map(DriverLink::silence).orElse(null),
        session.check.outcome(BackgroundTask.check(job)),
        session.cleanup.outcome(BackgroundTask.cleanup(job)));
  }

  /** Refuses what only {@code hearth run} can do. */
  private static Plan checked(Plan plan) {
    plan.code()
        .paths()
        .filter(path -> !path.startsWith("/") && !Code.isUri(path))
        .forEach(
            path -> {
              throw new InvalidSpecException(
                  "application",
                  path
                      + " is relative, which means nothing in a pod; give a full path in the image, or a URI");
            });
    if (plan.restoreFrom() != null && plan.store() == null) {
      throw new InvalidSpecException(
          "checkpoint.restoreFrom", "needs storage; set checkpoint.storage");
    }
    return plan;
  }
}

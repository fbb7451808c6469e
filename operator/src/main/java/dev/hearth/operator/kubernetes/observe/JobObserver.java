package dev.hearth.operator.kubernetes.observe;

import dev.hearth.api.SparkJob;
import dev.hearth.api.SparkJobStatus;
import dev.hearth.operator.driver.DriverPoller;
import dev.hearth.operator.kubernetes.model.Labels;
import dev.hearth.operator.lifecycle.JobProcess;
import dev.hearth.operator.lifecycle.ObservedState;
import dev.hearth.operator.plan.Defaults;
import dev.hearth.operator.plan.InvalidSpecException;
import dev.hearth.operator.plan.Names;
import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.status.Reason;
import dev.hearth.operator.status.StatusReason;
import dev.hearth.operator.store.BackgroundTask;
import dev.hearth.operator.validation.JobValidator;
import io.fabric8.kubernetes.api.model.Pod;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gathers what a decision about one job rests on. */
public final class JobObserver {
  private final SparkJob job;
  private final JobContext jobContext;
  private @Nullable Plan plan;
  private @Nullable StatusReason invalid;

  public JobObserver(SparkJob job, Defaults defaults, JobContext jobContext) {
    this.job = job;
    this.jobContext = jobContext;
    try {
      plan = JobValidator.forCluster(job, defaults).plan();
    } catch (InvalidSpecException e) {
      invalid = new StatusReason(Reason.INVALID_SPEC, e.problem());
    }
  }

  public @Nullable Plan plan() {
    return plan;
  }

  public ObservedState observe(Collection<Pod> pods) {
    SparkJobStatus status = job.getStatus();
    List<JobProcess> processes = new ArrayList<>();
    for (Pod pod : pods) {
      // A job that had this name before may still have pods.
      if (jobContext.uid.equals(pod.getMetadata().getLabels().get(Labels.JOB_UID))) {
        PodStates.process(pod).ifPresent(processes::add);
        if (status.tracking().attemptOpen()
            && pod.getMetadata().getName().equals(Names.of(job).driver(status.attempt()))) {
          jobContext.connect(pod, status.attempt());
        }
      }
    }
    return new ObservedState(
        plan,
        plan == null ? invalid : jobContext.refusal,
        processes,
        jobContext.link().map(DriverPoller::report).orElse(null),
        jobContext.link().map(DriverPoller::silence).orElse(null),
        jobContext.check.outcome(BackgroundTask.check(job)),
        jobContext.cleanup.outcome(BackgroundTask.cleanup(job)));
  }
}

package dev.hearth.operator.kubernetes.act;

import static java.util.Objects.requireNonNull;

import dev.hearth.api.SparkJob;
import dev.hearth.operator.driver.DriverPoller;
import dev.hearth.operator.kubernetes.model.JobResources;
import dev.hearth.operator.kubernetes.model.OperatorSettings;
import dev.hearth.operator.kubernetes.observe.JobContext;
import dev.hearth.operator.lifecycle.Action;
import dev.hearth.operator.lifecycle.ActionHandler;
import dev.hearth.operator.lifecycle.Admission;
import dev.hearth.operator.lifecycle.JobEvent;
import dev.hearth.operator.lifecycle.JobProcess;
import dev.hearth.operator.lifecycle.ProblemException;
import dev.hearth.operator.plan.Names;
import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.status.Reason;
import dev.hearth.operator.status.StatusReason;
import dev.hearth.operator.store.BackgroundTask;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Carries out one decision's actions. Pods are removed after the other actions and started last, so
 * that a refused pod holds nothing else up.
 */
public final class ClusterActions implements ActionHandler<RuntimeException> {
  /** The kubelet ends a pod that is past its deadline, and keeps it and its log. */
  private static final String PAST_DEADLINE = "{\"spec\": {\"activeDeadlineSeconds\": 1}}";

  private final KubernetesClient client;
  private final OperatorSettings settings;
  private final JobContext jobContext;
  private final SparkJob job;
  private final @Nullable Plan plan;
  private final String namespace;
  private final List<JobProcess> removals = new ArrayList<>();
  private final Set<Integer> endedAttempts = new HashSet<>();
  private final List<PodStart> starts = new ArrayList<>();
  private boolean joinsQueue;

  private interface PodStart {
    void run(PodStarter starter) throws ProblemException;
  }

  /** The plan is null when none is known; no action needs one then. */
  public ClusterActions(
      KubernetesClient client,
      OperatorSettings settings,
      JobContext jobContext,
      SparkJob job,
      @Nullable Plan plan) {
    this.client = client;
    this.settings = settings;
    this.jobContext = jobContext;
    this.job = job;
    this.plan = plan;
    namespace = job.getMetadata().getNamespace();
  }

  /** Returns why Kubernetes refused to start something, if it did. */
  public @Nullable StatusReason carryOut(List<Action> actions, Collection<Pod> pods) {
    actions.forEach(action -> action.applyTo(this));
    new PodRemover(client, job).remove(removals, endedAttempts, pods);
    try {
      if (joinsQueue) {
        queue().join(resources());
      }
      if (!starts.isEmpty()) {
        PodStarter starter = new PodStarter(client, jobContext, resources(), queue().placement());
        for (PodStart start : starts) {
          start.run(starter);
        }
      }
      return null;
    } catch (ProblemException e) {
      return e.problem();
    }
  }

  @Override
  public void checkStorage() {
    ClusterStorage storage = storage();
    ask(
        jobContext.check,
        BackgroundTask.check(job),
        () ->
            storage
                .check()
                .ifPresent(
                    doubt ->
                        new EventPublisher(client, Clock.systemUTC())
                            .publish(job, new JobEvent(true, doubt.reason(), doubt.message()))));
  }

  @Override
  public void startDriver(int attempt) {
    starts.add(starter -> starter.startDriver(attempt));
  }

  @Override
  public void startExecutor(int attempt, int id) {
    starts.add(starter -> starter.startExecutor(attempt, id));
  }

  @Override
  public void remove(JobProcess process) {
    removals.add(process);
  }

  @Override
  public void release(JobProcess executor) {
    client.pods().inNamespace(namespace).withName(executor.name()).delete();
  }

  @Override
  public void stopDriver(JobProcess driver) {
    client
        .pods()
        .inNamespace(namespace)
        .withName(driver.name())
        .patch(PatchContext.of(PatchType.JSON_MERGE), PAST_DEADLINE);
  }

  @Override
  public void stopQueries() {
    jobContext.link().ifPresent(DriverPoller::askToStop);
  }

  @Override
  public void queue(Admission.Request request) {
    switch (request) {
      case JOIN -> joinsQueue = true;
      case MARK_READY -> queue().markReady();
      case REQUEUE -> queue().requeue();
      case LEAVE -> queue().leave();
    }
  }

  @Override
  public void tearDown(int attempt) {
    endedAttempts.add(attempt);
    if (attempt == job.getStatus().attempt()) {
      jobContext.endAttempt();
    }
    String name = Names.of(job).driver(attempt);
    client.services().inNamespace(namespace).withName(name).delete();
    client.secrets().inNamespace(namespace).withName(name).delete();
  }

  @Override
  public void deleteCheckpoints() {
    ask(
        jobContext.cleanup,
        BackgroundTask.cleanup(job),
        () -> storage().delete(job.getStatus().attempt()));
  }

  @Override
  public void deleteJob() {
    // Locked to this version, so that a new job of the same name is safe.
    client.resource(job).lockResourceVersion(job.getMetadata().getResourceVersion()).delete();
  }

  /** Work on a store also calls Kubernetes, whose failures are not the store's. */
  private static void ask(BackgroundTask task, String purpose, BackgroundTask.Work work) {
    task.ask(
        purpose,
        () -> {
          try {
            work.run();
          } catch (KubernetesClientException e) {
            throw new ProblemException(
                Reason.API_REQUEST_FAILED,
                "A request to Kubernetes for the job's checkpoint storage failed. Check the API server and the operator's role. Cause: "
                    + cause(e));
          }
        });
  }

  private static String cause(KubernetesClientException e) {
    return e.getStatus() == null || e.getStatus().getMessage() == null
        ? "the API server gave no usable answer."
        : e.getStatus().getMessage();
  }

  private QueueClient queue() {
    return new QueueClient(client, jobContext.workloads, job);
  }

  private JobResources resources() {
    return settings.resources(requireNonNull(plan));
  }

  private ClusterStorage storage() {
    return new ClusterStorage(client, resources(), settings);
  }
}

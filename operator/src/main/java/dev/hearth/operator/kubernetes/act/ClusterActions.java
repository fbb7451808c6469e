package dev.hearth.operator.kubernetes.act;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hearth.api.SparkJob;
import dev.hearth.operator.driver.DriverPoller;
import dev.hearth.operator.kubernetes.model.JobResources;
import dev.hearth.operator.kubernetes.model.Labels;
import dev.hearth.operator.kubernetes.model.OperatorSettings;
import dev.hearth.operator.kubernetes.observe.JobContext;
import dev.hearth.operator.kubernetes.observe.StoreSecrets;
import dev.hearth.operator.lifecycle.Action;
import dev.hearth.operator.lifecycle.JobProcess;
import dev.hearth.operator.lifecycle.ProblemException;
import dev.hearth.operator.plan.Names;
import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.plan.Role;
import dev.hearth.operator.status.Reason;
import dev.hearth.operator.status.StatusReason;
import dev.hearth.operator.store.BackgroundTask;
import dev.hearth.protocol.Env;
import io.fabric8.kubernetes.api.model.DeleteOptionsBuilder;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodList;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import java.net.URLEncoder;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Carries out one decision's actions.
 *
 * @param plan null when the spec was refused; nothing is started then
 */
public record ClusterActions(
    KubernetesClient client,
    OperatorSettings settings,
    JobContext jobContext,
    SparkJob job,
    @Nullable Plan plan) {
  /** The kubelet ends a pod that is past its deadline, and keeps it and its log. */
  private static final String PAST_DEADLINE = "{\"spec\": {\"activeDeadlineSeconds\": 1}}";

  /** With no grace at all, a pod would vanish while its container could still write. */
  private static final long LEAST_GRACE = 1;

  /** Returns why Kubernetes refused to start something, if it did. */
  public @Nullable StatusReason carryOut(List<Action> actions, Collection<Pod> pods) {
    actions.forEach(this::tidy);
    remove(actions, pods);
    try {
      for (Action action : actions) {
        if (action instanceof Action.StartDriver start) {
          ResourceCreator.create(client, resources().service(start.attempt()));
          create(resources().driver(start.attempt(), secretVariables(start.attempt(), true)));
        } else if (action instanceof Action.StartExecutor start) {
          create(
              resources()
                  .executor(start.attempt(), start.id(), secretVariables(start.attempt(), false)));
        }
      }
      return null;
    } catch (ProblemException e) {
      return e.problem();
    }
  }

  private void create(Pod pod) throws ProblemException {
    jobContext.pods.expect(pod.getMetadata().getName());
    ResourceCreator.create(client, pod);
  }

  private void tidy(Action action) {
    String namespace = job.getMetadata().getNamespace();
    if (action instanceof Action.CheckStorage) {
      jobContext.check.ask(BackgroundTask.check(job), storage()::check);
    } else if (action instanceof Action.DeleteCheckpoints) {
      jobContext.cleanup.ask(
          BackgroundTask.cleanup(job), () -> storage().delete(job.getStatus().attempt()));
    } else if (action instanceof Action.Release release) {
      client.pods().inNamespace(namespace).withName(release.executor().name()).delete();
    } else if (action instanceof Action.StopDriver halt) {
      client
          .pods()
          .inNamespace(namespace)
          .withName(halt.driver().name())
          .patch(PatchContext.of(PatchType.JSON_MERGE), PAST_DEADLINE);
    } else if (action instanceof Action.TearDown tearDown) {
      if (tearDown.attempt() == job.getStatus().attempt()) {
        jobContext.endAttempt();
      }
      String name = Names.of(job).driver(tearDown.attempt());
      client.services().inNamespace(namespace).withName(name).delete();
      client.secrets().inNamespace(namespace).withName(name).delete();
    } else if (action instanceof Action.DeleteJob) {
      // Locked to this version, so that a new job of the same name is safe.
      client.resource(job).lockResourceVersion(job.getMetadata().getResourceVersion()).delete();
    }
  }

  /** The executors of an attempt that is over go in one call, however many they are. */
  private void remove(List<Action> actions, Collection<Pod> pods) {
    Set<String> going =
        pods.stream()
            .map(Pod::getMetadata)
            .filter(
                meta ->
                    requireNonNullElse(meta.getDeletionGracePeriodSeconds(), Long.MAX_VALUE)
                        <= LEAST_GRACE)
            .map(ObjectMeta::getName)
            .collect(Collectors.toSet());
    Map<Integer, Set<String>> emptied = new HashMap<>();
    for (Action action : actions) {
      if (action instanceof Action.Remove remove && !going.contains(remove.process().name())) {
        JobProcess process = remove.process();
        if (process.role() == Role.DRIVER
            || !actions.contains(new Action.TearDown(process.attempt()))
            || !emptied
                .computeIfAbsent(process.attempt(), this::removeExecutors)
                .contains(process.name())) {
          client
              .pods()
              .inNamespace(job.getMetadata().getNamespace())
              .withName(process.name())
              .withGracePeriod(LEAST_GRACE)
              .delete();
        }
      }
    }
  }

  /**
   * Returns their names. The API server picks them from its cache, which may lack a new one: else
   * it would read all the namespace's pods from etcd.
   */
  private Set<String> removeExecutors(int attempt) {
    String answer =
        client.raw(
            "/api/v1/namespaces/%s/pods?resourceVersion=0&labelSelector=%s"
                .formatted(
                    job.getMetadata().getNamespace(),
                    URLEncoder.encode(
                        Labels.selector(jobContext.uid, Role.EXECUTOR, attempt), UTF_8)),
            "DELETE",
            new DeleteOptionsBuilder().withGracePeriodSeconds(LEAST_GRACE).build());
    return client.getKubernetesSerialization().unmarshal(answer, PodList.class).getItems().stream()
        .map(pod -> pod.getMetadata().getName())
        .collect(Collectors.toSet());
  }

  /** The variables in the attempt's Secret, which is made with the driver. */
  private Set<String> secretVariables(int attempt, boolean forDriver) throws ProblemException {
    Names names = Names.of(job);
    Optional<Secret> secret = jobContext.secret(names.namespace(), names.driver(attempt));
    if (secret.isPresent()) {
      Set<String> variables = new HashSet<>(secret.get().getData().keySet());
      variables.remove(JobResources.LAUNCH_KEY);
      return variables;
    }
    if (!forDriver) {
      throw new ProblemException(
          Reason.SECRET_NOT_FOUND,
          "Secret "
              + names.driver(attempt)
              + " was deleted, so no executor can join this attempt. Delete the driver's pod to start another.");
    }
    Map<String, String> variables =
        new StoreSecrets(client).read(requireNonNull(plan).store()).variables();
    variables.put(Env.TOKEN, DriverPoller.newToken());
    ResourceCreator.create(client, resources().secret(attempt, variables));
    return variables.keySet();
  }

  private JobResources resources() {
    return new JobResources(requireNonNull(plan), settings.podSecurityContext());
  }

  private ClusterStorage storage() {
    return new ClusterStorage(client, resources(), settings);
  }
}

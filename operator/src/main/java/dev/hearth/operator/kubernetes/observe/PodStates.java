package dev.hearth.operator.kubernetes.observe;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.hearth.operator.kubernetes.model.Labels;
import dev.hearth.operator.lifecycle.JobProcess;
import dev.hearth.operator.lifecycle.JobProcess.Cause;
import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.plan.Role;
import dev.hearth.operator.status.Reason;
import dev.hearth.operator.status.StatusReason;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.ContainerState;
import io.fabric8.kubernetes.api.model.ContainerStateTerminated;
import io.fabric8.kubernetes.api.model.ContainerStateWaiting;
import io.fabric8.kubernetes.api.model.ContainerStatus;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodCondition;
import io.fabric8.kubernetes.api.model.PodStatus;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads what has become of a pod. The Spark container decides, whatever sidecars were added. */
public final class PodStates {
  private static final Set<String> PULL_FAILURES =
      Set.of("ErrImagePull", "ImagePullBackOff", "InvalidImageName", "ErrImageNeverPull");
  private static final Pattern OWN_DISK_LIMIT =
      Pattern.compile(
          "(?s).*(EmptyDir volume|ephemeral (local )?storage).*exceed.*|.*exceeded its local ephemeral storage.*");

  private PodStates() {}

  /** Empty for a pod whose labels are not as the operator wrote them. */
  static Optional<JobProcess> process(Pod pod) {
    Map<String, String> labels = pod.getMetadata().getLabels();
    String attempt = labels.getOrDefault(Labels.ATTEMPT, "");
    String id = labels.getOrDefault(Labels.EXECUTOR_ID, "0");
    if (!attempt.matches("[0-9]{1,6}") || !id.matches("[0-9]{1,6}")) {
      return Optional.empty();
    }

    return Optional.of(
        new JobProcess(
            role(pod),
            Integer.parseInt(attempt),
            Integer.parseInt(id),
            pod.getMetadata().getName(),
            state(pod),
            pod.isMarkedForDeletion(),
            lingers(pod)));
  }

  private static boolean lingers(Pod pod) {
    return pod.getSpec().getContainers().size() > 1
        && state(pod) instanceof JobProcess.Ended
        && "Running".equals(pod.getStatus().getPhase());
  }

  public static JobProcess.State state(Pod pod) {
    PodStatus status = requireNonNullElse(pod.getStatus(), new PodStatus());
    ContainerState spark =
        status.getContainerStatuses().stream()
            .filter(
                container ->
                    container.getName().equals(Plan.CONTAINER) && container.getState() != null)
            .map(ContainerStatus::getState)
            .findAny()
            .orElseGet(ContainerState::new);
    Optional<JobProcess.Leaving> told = toldToLeave(pod, status);
    ContainerStateTerminated end = spark.getTerminated();
    if (end != null) {
      String words = requireNonNullElse(end.getMessage(), "");
      if ("ContainerStatusUnknown".equals(end.getReason()) && told.isEmpty()) {
        return new JobProcess.Ended(Cause.DISRUPTED, end.getExitCode(), words);
      }
      if (end.getExitCode() != 0 && "OOMKilled".equals(end.getReason())) {
        return new JobProcess.Ended(Cause.KILLED_FOR_MEMORY, end.getExitCode(), words);
      }
      if (told.isPresent() && (end.getExitCode() != 0 || role(pod) == Role.EXECUTOR)) {
        return new JobProcess.Ended(told.get().cause(), end.getExitCode(), told.get().message());
      }
      return new JobProcess.Ended(Cause.EXITED, end.getExitCode(), words);
    }
    if ("Failed".equals(status.getPhase())) {
      return told.map(why -> new JobProcess.Ended(why.cause(), -1, why.message()))
          .orElseGet(() -> neverRan(status));
    }
    if (pod.isMarkedForDeletion()) {
      return told.orElseThrow();
    }
    return spark.getRunning() != null
        ? new JobProcess.Running()
        : new JobProcess.Waiting(obstacle(pod, status));
  }

  private static Optional<JobProcess.Leaving> toldToLeave(Pod pod, PodStatus status) {
    String message = requireNonNullElse(status.getMessage(), "");
    Optional<PodCondition> disruption = condition(status, "DisruptionTarget", "True");
    if (disruption.isPresent()) {
      return Optional.of(
          new JobProcess.Leaving(
              Cause.DISRUPTED, requireNonNullElse(disruption.get().getMessage(), message)));
    }
    if ("Evicted".equals(status.getReason())) {
      return Optional.of(
          new JobProcess.Leaving(
              OWN_DISK_LIMIT.matcher(message).matches() ? Cause.DISK_FULL : Cause.DISRUPTED,
              message));
    }
    return pod.isMarkedForDeletion()
        ? Optional.of(new JobProcess.Leaving(Cause.REMOVED, ""))
        : Optional.empty();
  }

  /** An init container failed, or the kubelet turned the pod away. */
  private static JobProcess.Ended neverRan(PodStatus status) {
    for (ContainerStatus init : status.getInitContainerStatuses()) {
      ContainerStateTerminated end = init.getState().getTerminated();
      if (end != null && end.getExitCode() != 0) {
        return new JobProcess.Ended(
            Cause.EXITED,
            end.getExitCode(),
            "Init container "
                + init.getName()
                + " failed. "
                + requireNonNullElse(end.getMessage(), ""));
      }
    }
    return new JobProcess.Ended(Cause.EXITED, -1, requireNonNullElse(status.getMessage(), ""));
  }

  private static @Nullable StatusReason obstacle(Pod pod, PodStatus status) {
    String name = pod.getMetadata().getName();
    for (ContainerStatus each :
        Stream.concat(
                status.getInitContainerStatuses().stream(), status.getContainerStatuses().stream())
            .toList()) {
      ContainerStateWaiting waiting =
          requireNonNullElse(each.getState().getWaiting(), new ContainerStateWaiting());
      String reason = requireNonNullElse(waiting.getReason(), "");
      if (PULL_FAILURES.contains(reason)) {
        return new StatusReason(
            Reason.IMAGE_PULL_FAILED,
            "Image %s cannot be pulled. Correct image, or give imagePullSecrets. Cause: %s"
                .formatted(each.getImage(), waiting.getMessage()));
      }
      if (reason.startsWith("CreateContainer")) {
        return new StatusReason(
            Reason.CONTAINER_CONFIG_ERROR,
            "Pod %s cannot start. Create what env and envFrom name, or correct them. Cause: %s"
                .formatted(name, waiting.getMessage()));
      }
    }
    Container container =
        pod.getSpec().getContainers().stream()
            .filter(each -> each.getName().equals(Plan.CONTAINER))
            .findAny()
            .orElse(pod.getSpec().getContainers().get(0));
    String requests =
        new TreeMap<>(container.getResources().getRequests())
            .entrySet().stream()
                .map(request -> request.getKey() + " " + request.getValue())
                .collect(joining(", "));

    return condition(status, "PodScheduled", "False")
        .map(
            refusal ->
                new StatusReason(
                    Reason.UNSCHEDULABLE,
                    "No node takes pod %s (%s). Lower %s, cpu or disk, or add a node. Cause: %s"
                        .formatted(
                            name, requests, role(pod).field("memory"), refusal.getMessage())))
        .orElse(null);
  }

  private static Role role(Pod pod) {
    return Role.EXECUTOR.word().equals(pod.getMetadata().getLabels().get(Labels.ROLE))
        ? Role.EXECUTOR
        : Role.DRIVER;
  }

  private static Optional<PodCondition> condition(PodStatus status, String type, String value) {
    return status.getConditions().stream()
        .filter(
            condition -> type.equals(condition.getType()) && value.equals(condition.getStatus()))
        .findAny();
  }
}

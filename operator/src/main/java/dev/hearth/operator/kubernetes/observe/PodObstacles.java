package dev.hearth.operator.kubernetes.observe;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.status.Reason;
import dev.hearth.operator.status.StatusReason;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.ContainerStateWaiting;
import io.fabric8.kubernetes.api.model.ContainerStatus;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodStatus;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads from a pod's status why it has not started. */
final class PodObstacles {
  private static final Set<String> PULL_FAILURES =
      Set.of("ErrImagePull", "ImagePullBackOff", "InvalidImageName", "ErrImageNeverPull");

  private static final Duration TIME_TO_ANSWER = Duration.ofSeconds(20);

  private PodObstacles() {}

  static @Nullable StatusReason of(Pod pod, PodStatus status) {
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

    return PodStates.condition(status, "PodScheduled", "False")
        .map(
            refusal ->
                "SchedulingGated".equals(refusal.getReason())
                    ? new StatusReason(
                        Reason.SCHEDULING_GATED,
                        "Pod %s waits until its scheduling gates are removed. startDeadlineSeconds does not count that time."
                            .formatted(name))
                    : String.valueOf(refusal.getMessage())
                            .matches("(?s).*persistentvolumeclaim \".*")
                        ? volume(pod, refusal.getMessage())
                        : new StatusReason(
                            Reason.UNSCHEDULABLE,
                            "No node takes pod %s (%s). Lower %s, cpu or disk, or add a node. Cause: %s"
                                .formatted(
                                    name,
                                    requests,
                                    PodStates.role(pod).field("memory"),
                                    refusal.getMessage())))
        .orElse(null);
  }

  /** A kubelet sets the start time first of all. */
  static boolean isAccepted(Pod pod) {
    return pod.getStatus() != null && pod.getStatus().getStartTime() != null;
  }

  /** A scheduler or a node that says nothing. Pods go to a dead node until it is noticed. */
  static @Nullable StatusReason unanswered(Pod pod, Instant now) {
    String name = pod.getMetadata().getName();
    String node = pod.getSpec().getNodeName();
    Instant asked =
        node == null
            ? Instant.parse(pod.getMetadata().getCreationTimestamp())
            : PodStates.scheduledAt(pod);
    if (isAccepted(pod) || !asked.plus(TIME_TO_ANSWER).isBefore(now)) {
      return null;
    }
    return node == null
        ? new StatusReason(
            Reason.UNSCHEDULABLE,
            "No scheduler has placed or refused pod %s. Check that the cluster's scheduler runs, and any schedulerName in %s."
                .formatted(name, PodStates.role(pod).field("podTemplate")))
        : new StatusReason(
            Reason.NODE_LOST,
            "Node %1$s was given pod %2$s and does not answer. If it is off for good, run kubectl delete node %1$s."
                .formatted(node, name));
  }

  static StatusReason volume(Pod pod, String cause) {
    return new StatusReason(
        Reason.VOLUME_MOUNT_FAILED,
        "Pod %s cannot have one of its volumes. %s Cause: %s"
            .formatted(
                pod.getMetadata().getName(),
                cause.contains("Multi-Attach")
                    ? "A claim that pods on several nodes share must be ReadWriteMany."
                    : "Create what the volume names, or correct "
                        + PodStates.role(pod).field("podTemplate")
                        + ".",
                cause));
  }
}

package dev.hearth.operator.kubernetes.observe;

import dev.hearth.operator.lifecycle.JobProcess;
import dev.hearth.operator.plan.Role;
import dev.hearth.operator.status.Reason;
import dev.hearth.operator.status.StatusReason;
import io.fabric8.kubernetes.api.model.Event;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodStatus;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads the two things that the kubelet tells only in events: why a pod does not start, and that it
 * evicted a pod which then exited with 0, as an executor does. Listing events is costly, so it is
 * done only for such pods.
 */
public final class PodEvents {
  private static final Logger LOG = LoggerFactory.getLogger(PodEvents.class);
  private static final Duration USUAL_START = Duration.ofSeconds(8);
  private static final Duration LONGEST_QUIET = Duration.ofSeconds(15);
  private static final Duration REST = Duration.ofSeconds(5);
  private static final Set<String> VOLUME_FAILURES =
      Set.of("FailedMount", "FailedAttachVolume", "FailedMapVolume");

  private final KubernetesClient client;
  private final Map<String, Optional<String>> evictions = new HashMap<>();
  private final Map<Role, Look> looks = new EnumMap<>(Role.class);
  private final Map<Role, Instant> nextLooks = new EnumMap<>(Role.class);

  private record Look(String pod, Instant time, @Nullable StatusReason obstacle) {}

  PodEvents(KubernetesClient client) {
    this.client = client;
  }

  /** When events may tell more, though no pod changes. */
  public Optional<Instant> nextLook() {
    return nextLooks.values().stream().min(Comparator.naturalOrder());
  }

  void beginRound() {
    nextLooks.clear();
  }

  void forget() {
    evictions.clear();
    looks.clear();
    nextLooks.clear();
  }

  /** The process, as evicted if it only seems to have ended by itself. */
  JobProcess withEviction(Pod pod, JobProcess process) {
    if (process.role() != Role.EXECUTOR
        || !(process.state() instanceof JobProcess.Ended end)
        || end.cause() != JobProcess.Cause.EXITED
        || end.exitCode() != 0) {
      return process;
    }
    return evictions
        .computeIfAbsent(
            process.name(),
            name ->
                of(pod).stream()
                    .filter(event -> "Evicted".equals(event.getReason()))
                    .findAny()
                    .map(Event::getMessage))
        .map(why -> process.in(new JobProcess.Ended(PodStates.evictedFor(why), 0, why)))
        .orElse(process);
  }

  /**
   * The process, with what holds it up. Of each role, only the first such pod of a round is read.
   */
  JobProcess withObstacle(Pod pod, JobProcess process, Instant now) {
    if (!process.state().equals(new JobProcess.Waiting(null))
        || nextLooks.containsKey(process.role())
        || runsInitContainers(pod)) {
      return process;
    }
    Look look = looks.get(process.role());
    if (look == null || !look.pod().equals(process.name())) {
      Instant late = Instant.parse(pod.getMetadata().getCreationTimestamp()).plus(USUAL_START);
      look = new Look(process.name(), late.minus(REST), null);
    }
    if (!now.isBefore(look.time().plus(REST))) {
      look = new Look(process.name(), now, obstacle(pod, now));
    }
    looks.put(process.role(), look);
    nextLooks.put(process.role(), look.time().plus(REST));
    return process.in(new JobProcess.Waiting(look.obstacle()));
  }

  private static boolean runsInitContainers(Pod pod) {
    PodStatus status = pod.getStatus();
    return status != null
        && status.getPodIP() != null
        && !status.getInitContainerStatuses().isEmpty();
  }

  private @Nullable StatusReason obstacle(Pod pod, Instant now) {
    StatusReason unanswered = PodObstacles.unanswered(pod, now);
    return unanswered != null || pod.getSpec().getNodeName() == null
        ? unanswered
        : fromEvents(pod, of(pod), now);
  }

  static @Nullable StatusReason fromEvents(Pod pod, List<Event> events, Instant now) {
    long pulling = count(events, "Pulling");
    long pulled = count(events, "Pulled");
    // Images are pulled only once the volumes and the sandbox are there.
    if (pulling + pulled > 0) {
      return pulling > pulled ? null : stalled(pod, events, now);
    }
    StatusReason found = null;
    for (Event event : events) {
      if ("FailedCreatePodSandBox".equals(event.getReason())) {
        return new StatusReason(
            Reason.POD_SANDBOX_FAILED,
            "Node %s cannot set up pod %s. Check the node's network and container runtime. Cause: %s"
                .formatted(
                    pod.getSpec().getNodeName(), pod.getMetadata().getName(), event.getMessage()));
      }
      // The first names the cause. Later ones only say that the wait has timed out.
      if (found == null && VOLUME_FAILURES.contains(String.valueOf(event.getReason()))) {
        found = PodObstacles.volume(pod, String.valueOf(event.getMessage()));
      }
    }
    return found == null ? stalled(pod, events, now) : found;
  }

  private static long count(List<Event> events, String reason) {
    return events.stream().filter(event -> reason.equals(event.getReason())).count();
  }

  /** Kubernetes changes nothing on a pod whose node dies after accepting it and before it runs. */
  private static @Nullable StatusReason stalled(Pod pod, List<Event> events, Instant now) {
    Instant lastNews =
        events.stream()
            .flatMap(event -> Stream.ofNullable(event.getLastTimestamp()))
            .map(Instant::parse)
            .reduce(PodStates.scheduledAt(pod), BinaryOperator.maxBy(Comparator.naturalOrder()));
    if (!PodObstacles.isAccepted(pod) || now.isBefore(lastNews.plus(LONGEST_QUIET))) {
      return null;
    }
    return new StatusReason(
        Reason.POD_NOT_STARTED,
        "Node %1$s has accepted pod %2$s, has not started it, and gives no cause. A volume may still be attaching, or the node may have stopped answering; see kubectl describe node %1$s."
            .formatted(pod.getSpec().getNodeName(), pod.getMetadata().getName()));
  }

  private List<Event> of(Pod pod) {
    try {
      return client
          .v1()
          .events()
          .inNamespace(pod.getMetadata().getNamespace())
          .withField("involvedObject.uid", pod.getMetadata().getUid())
          .list()
          .getItems();
    } catch (KubernetesClientException e) {
      LOG.warn(
          "The events of pod {} cannot be read: {}", pod.getMetadata().getName(), e.getMessage());
      return List.of();
    }
  }
}

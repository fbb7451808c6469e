package dev.hearth.operator.kubernetes.act;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.hearth.api.SparkJob;
import dev.hearth.operator.kubernetes.model.Labels;
import dev.hearth.operator.lifecycle.JobProcess;
import dev.hearth.operator.plan.Role;
import io.fabric8.kubernetes.api.model.DeleteOptionsBuilder;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodList;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.net.URLEncoder;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Deletes a job's pods at once, in as few calls as it can. */
record PodRemover(KubernetesClient client, SparkJob job) {
  /** With no grace at all, a pod would vanish while its container could still write. */
  private static final long LEAST_GRACE = 1;

  /** The executors of an attempt that is over go in one call, however many they are. */
  void remove(List<JobProcess> processes, Set<Integer> endedAttempts, Collection<Pod> pods) {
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
    for (JobProcess process : processes) {
      if (!going.contains(process.name())) {
        if (process.role() == Role.DRIVER
            || !endedAttempts.contains(process.attempt())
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
                        Labels.selector(job.getMetadata().getUid(), Role.EXECUTOR, attempt),
                        UTF_8)),
            "DELETE",
            new DeleteOptionsBuilder().withGracePeriodSeconds(LEAST_GRACE).build());
    return client.getKubernetesSerialization().unmarshal(answer, PodList.class).getItems().stream()
        .map(pod -> pod.getMetadata().getName())
        .collect(Collectors.toSet());
  }
}

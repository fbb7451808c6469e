package dev.hearth.operator.kubernetes;

import dev.hearth.api.SparkJob;
import dev.hearth.api.Tracking;
import dev.hearth.operator.kubernetes.act.Finalizers;
import dev.hearth.operator.kubernetes.act.LastCleanup;
import dev.hearth.operator.kubernetes.model.Labels;
import dev.hearth.operator.kubernetes.model.OperatorSettings;
import io.fabric8.kubernetes.api.model.Namespace;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.net.HttpURLConnection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Removes the finalizers and folders that no job's reconciliation will. It is to run every second.
 */
final class Sweeper {
  private static final Logger LOG = LoggerFactory.getLogger(Sweeper.class);

  private final KubernetesClient client;
  private final OperatorSettings settings;
  private final Finalizers finalizers;

  /** The namespaces that are being deleted, each with the jobs that were let go, by UID. */
  private final Map<String, Set<String>> closing = new ConcurrentHashMap<>();

  private volatile Supplier<Stream<SparkJob>> jobs = Stream::empty;
  private volatile Supplier<Stream<Pod>> pods = Stream::empty;

  Sweeper(KubernetesClient client, OperatorSettings settings) {
    this.client = client;
    this.settings = settings;
    finalizers = new Finalizers(client);
  }

  void watch(Supplier<Stream<SparkJob>> allJobs, Supplier<Stream<Pod>> allPods) {
    jobs = allJobs;
    pods = allPods;
  }

  /** Whether no finalizer may be added there. */
  boolean isClosing(String namespace) {
    return closing.containsKey(namespace);
  }

  /**
   * For a job that went without a finalizer. If it was running, it may have begun to use its folder
   * since its latest report.
   */
  void cleanUpAfter(SparkJob job) {
    Tracking tracking = job.getStatus().tracking();
    if (tracking.attemptOpen() || !tracking.folderUnused()) {
      String uid = job.getMetadata().getUid();
      new LastCleanup(client, settings, job)
          .start(
              () ->
                  pods.get()
                      .noneMatch(
                          pod -> uid.equals(pod.getMetadata().getLabels().get(Labels.JOB_UID))));
    }
  }

  void sweep() {
    List<Pod> held = pods.get().filter(pod -> pod.hasFinalizer(Labels.DRIVER_FINALIZER)).toList();
    if (!settings.watch().isEmpty()) {
      List<SparkJob> holding =
          jobs.get().filter(job -> job.hasFinalizer(Labels.JOB_FINALIZER)).toList();
      Set<String> namespaces = new HashSet<>(closing.keySet());
      Stream.concat(held.stream(), holding.stream())
          .forEach(object -> namespaces.add(object.getMetadata().getNamespace()));
      namespaces.forEach(namespace -> quietly(() -> releaseIfClosing(namespace, holding, held)));
    }
    List<Pod> deleted = held.stream().filter(Pod::isMarkedForDeletion).toList();
    if (!deleted.isEmpty()) {
      Set<String> known =
          jobs.get().map(job -> job.getMetadata().getUid()).collect(Collectors.toSet());
      deleted.stream()
          .filter(pod -> !known.contains(pod.getMetadata().getLabels().get(Labels.JOB_UID)))
          .forEach(pod -> quietly(() -> releaseIfOrphan(pod)));
    }
  }

  /** The watch of jobs may lag behind that of pods, so the API server is asked. */
  private void releaseIfOrphan(Pod pod) {
    ObjectMeta meta = pod.getMetadata();
    String name = meta.getAnnotations().get(Labels.JOB_NAME);
    SparkJob job =
        name == null
            ? null
            : client
                .resources(SparkJob.class)
                .inNamespace(meta.getNamespace())
                .withName(name)
                .get();
    if (job == null || !job.getMetadata().getUid().equals(meta.getLabels().get(Labels.JOB_UID))) {
      finalizers.remove(pod, Labels.DRIVER_FINALIZER);
    }
  }

  /**
   * A namespace takes the operator's Role with it, and nobody could remove a finalizer after that.
   * Kubernetes waits five seconds before it deletes anything in it.
   */
  private void releaseIfClosing(String name, List<SparkJob> holding, List<Pod> held) {
    if (!isTerminating(name)) {
      closing.remove(name);
      return;
    }
    Set<String> released = closing.computeIfAbsent(name, unused -> new HashSet<>());
    for (SparkJob job : holding) {
      if (job.getMetadata().getNamespace().equals(name)) {
        if (released.add(job.getMetadata().getUid())) {
          new LastCleanup(client, settings, job).start(() -> !isClosing(name));
        }
        quietly(() -> finalizers.remove(job, Labels.JOB_FINALIZER));
      }
    }
    held.stream()
        .filter(pod -> pod.getMetadata().getNamespace().equals(name))
        .forEach(pod -> quietly(() -> finalizers.remove(pod, Labels.DRIVER_FINALIZER)));
  }

  /** False, too, once the Role has gone. */
  private boolean isTerminating(String name) {
    try {
      Namespace namespace = client.namespaces().withName(name).get();
      return namespace != null && namespace.isMarkedForDeletion();
    } catch (KubernetesClientException e) {
      if (e.getCode() == HttpURLConnection.HTTP_FORBIDDEN) {
        return false;
      }
      throw e;
    }
  }

  private static void quietly(Runnable calls) {
    try {
      calls.run();
    } catch (KubernetesClientException e) {
      LOG.debug("The next sweep tries again", e);
    }
  }
}

package dev.hearth.operator.kubernetes;

import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.ListOptions;
import io.fabric8.kubernetes.api.model.ListOptionsBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/**
 * The API server's cache of one kind. The first request for a custom kind starts it, and it refuses
 * lists until it is full. An informer that is refused at its start stops the operator.
 */
final class WatchCache {
  private static final int TOO_MANY_REQUESTS = 429;
  private static final int PAUSE_MILLIS = 250;
  private static final int TRIES = 240;

  /** Without a selector, the API server may answer from its storage instead. */
  private static final ListOptions FROM_CACHE =
      new ListOptionsBuilder().withResourceVersion("0").withLabelSelector("none,!none").build();

  private WatchCache() {}

  /**
   * Waits for it, for up to a minute. Any other fault is left for the informer to report.
   *
   * @param namespaces those that the operator may read; empty for all
   */
  static void await(
      KubernetesClient client, Class<? extends HasMetadata> kind, Set<String> namespaces)
      throws InterruptedException {
    String namespace = namespaces.stream().findAny().orElse("default");
    for (int tries = 0; tries < TRIES && refuses(client, kind, namespace); tries++) {
      TimeUnit.MILLISECONDS.sleep(PAUSE_MILLIS);
    }
  }

  private static boolean refuses(
      KubernetesClient client, Class<? extends HasMetadata> kind, String namespace) {
    try {
      client.resources(kind).inNamespace(namespace).list(FROM_CACHE);
      return false;
    } catch (KubernetesClientException e) {
      return e.getCode() == TOO_MANY_REQUESTS;
    }
  }
}

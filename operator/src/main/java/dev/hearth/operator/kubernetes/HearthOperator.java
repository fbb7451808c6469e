package dev.hearth.operator.kubernetes;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import dev.hearth.operator.kubernetes.model.OperatorSettings;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import io.javaoperatorsdk.operator.Operator;
import io.javaoperatorsdk.operator.api.config.LeaderElectionConfigurationBuilder;
import io.javaoperatorsdk.operator.processing.retry.GenericRetry;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;

/** The operator's process. Of several, the one that holds the lease serves jobs. */
public final class HearthOperator {
  private static final int RECONCILE_THREADS = 16;

  /** These are half of every object, and the API server keeps them when an update has none. */
  @JsonIgnoreProperties("managedFields")
  private abstract static class UnreadMetadata {}

  private HearthOperator() {}

  /** Serves jobs until the JVM is stopped. */
  public static void run(OperatorSettings settings) throws IOException, InterruptedException {
    KubernetesClient client =
        new KubernetesClientBuilder()
            .withKubernetesSerialization(
                new KubernetesSerialization(
                    new ObjectMapper().addMixIn(ObjectMeta.class, UnreadMetadata.class), true))
            .build();
    Operator operator =
        new Operator(
            config ->
                config
                    .withKubernetesClient(client)
                    .withConcurrentReconciliationThreads(RECONCILE_THREADS)
                    // The holder is the host's name, so a restarted container has its lease back at
                    // once.
                    .withLeaderElectionConfiguration(
                        LeaderElectionConfigurationBuilder.aLeaderElectionConfiguration(
                                settings.lease())
                            .withLeaseNamespace(settings.namespace())
                            .build()));
    SparkJobReconciler reconciler = new SparkJobReconciler(client, settings, Clock.systemUTC());
    operator.register(
        reconciler,
        config -> {
          // By default the SDK gives up after five tries, and the job would be stuck.
          config.withRetry(
              new GenericRetry()
                  .setInitialInterval(500)
                  .setMaxInterval(15_000)
                  .withoutMaxAttempts());
          if (!settings.watch().isEmpty()) {
            config.settingNamespaces(Set.copyOf(settings.watch()));
          }
        });
    operator.start();
    Runtime.getRuntime().addShutdownHook(new Thread(operator::stop));
    serve(operator, new Metrics(reconciler::jobs), settings.port());
    new CountDownLatch(1).await();
  }

  private static void serve(Operator operator, Metrics metrics, int port) throws IOException {
    HttpServer server = HttpServer.create(new InetSocketAddress(port), 0);
    server.setExecutor(Executors.newFixedThreadPool(4));
    server.createContext(
        "/healthz",
        exchange -> {
          try (exchange) {
            exchange.sendResponseHeaders(
                operator.getRuntimeInfo().allEventSourcesAreHealthy() ? 204 : 503, -1);
          }
        });
    server.createContext(
        "/metrics",
        exchange -> {
          try (exchange) {
            byte[] page = metrics.scrape().getBytes(UTF_8);
            exchange
                .getResponseHeaders()
                .set("Content-Type", "text/plain; version=0.0.4; charset=utf-8");
            exchange.sendResponseHeaders(200, page.length);
            exchange.getResponseBody().write(page);
          }
        });
    server.start();
  }
}

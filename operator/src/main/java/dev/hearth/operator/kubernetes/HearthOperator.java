package dev.hearth.operator.kubernetes;

import com.sun.net.httpserver.HttpServer;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import io.javaoperatorsdk.operator.Operator;
import io.javaoperatorsdk.operator.processing.retry.GenericRetry;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CountDownLatch;

/** The operator's process. */
public final class HearthOperator {
  private static final int RECONCILE_THREADS = 16;

  private HearthOperator() {}

  /** Serves jobs until the JVM is stopped. */
  public static void run(Settings settings) throws IOException, InterruptedException {
    KubernetesClient client = new KubernetesClientBuilder().build();
    Operator operator =
        new Operator(
            config ->
                config
                    .withKubernetesClient(client)
                    .withConcurrentReconciliationThreads(RECONCILE_THREADS));
    operator.register(
        new SparkJobReconciler(client, settings, Clock.systemUTC()),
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
    operator.installShutdownHook(Duration.ofSeconds(5));
    operator.start();
    serveHealth(operator, settings.healthPort());
    new CountDownLatch(1).await();
  }

  private static void serveHealth(Operator operator, int port) throws IOException {
    HttpServer server = HttpServer.create(new InetSocketAddress(port), 0);
    server.createContext(
        "/healthz",
        exchange -> {
          try (exchange) {
            exchange.sendResponseHeaders(
                operator.getRuntimeInfo().allEventSourcesAreHealthy() ? 204 : 503, -1);
          }
        });
    server.start();
  }
}

package dev.hearth.operator.kubernetes;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.hearth.api.SparkJob;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.ConfigBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WatchCacheTest {
  @ParameterizedTest
  @CsvSource({"429, 3", "403, 1", "404, 1"})
  void onlyARefusalToListYetIsWaitedOut(int firstTwoAnswers, int expected) throws Exception {
    List<URI> requests = new CopyOnWriteArrayList<>();
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            requests.add(exchange.getRequestURI());
            exchange.sendResponseHeaders(requests.size() <= 2 ? firstTwoAnswers : 200, 2);
            exchange.getResponseBody().write(new byte[] {'{', '}'});
          }
        });
    server.start();
    try (KubernetesClient client =
        HearthOperator.connect(
            new ConfigBuilder(Config.empty())
                .withMasterUrl("http://127.0.0.1:" + server.getAddress().getPort())
                .withHttp2Disable(true)
                .build())) {
      WatchCache.await(client, SparkJob.class, Set.of("team"));
    } finally {
      server.stop(0);
    }

    assertThat(requests).hasSize(expected);
    assertThat(requests.get(0).toString())
        .contains("/namespaces/team/sparkjobs", "resourceVersion=0", "labelSelector=");
  }
}

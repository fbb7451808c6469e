package dev.hearth.operator.driver;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.abort;

import com.sun.net.httpserver.HttpServer;
import dev.hearth.operator.Reports;
import dev.hearth.protocol.Json;
import dev.hearth.protocol.Poll;
import dev.hearth.protocol.Report;
import dev.hearth.protocol.TerminationMessage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DriverPollerTest {

  @ParameterizedTest
  @ValueSource(strings = {"127.0.0.1", "::1"})
  void takesOnlyAWholeReportOfBoundedSize(String address) throws IOException {
    Report good = Reports.report("revision: 7");
    byte[] huge =
        Json.write(
            Reports.report(
                "ungoverned: '" + "x".repeat(TerminationMessage.MAX_REPORT_BYTES) + "'"));
    Deque<byte[]> answers =
        new ArrayDeque<>(
            List.of("not json".getBytes(UTF_8), "{\"revision\": 3".getBytes(UTF_8), huge));
    List<String> asked = new CopyOnWriteArrayList<>();
    AtomicInteger changes = new AtomicInteger();
    HttpServer driver = listen(address);
    driver.createContext(
        Poll.PATH,
        exchange -> {
          try (exchange) {
            asked.add(
                exchange.getRequestHeaders().getFirst("Authorization")
                    + " "
                    + new String(exchange.getRequestBody().readAllBytes(), UTF_8));
            exchange.sendResponseHeaders(200, 0);
            exchange
                .getResponseBody()
                .write(answers.isEmpty() ? Json.write(good) : answers.remove());
          }
        });
    driver.start();

    try (DriverPoller link =
        DriverPoller.open(
            address, driver.getAddress().getPort(), "token", changes::incrementAndGet)) {
      await().atMost(Duration.ofMinutes(1)).until(() -> changes.get() > 0);
      link.tell(List.of(new Poll.Death("4", 137, true, "killed")));
      await()
          .atMost(Duration.ofMinutes(1))
          .until(
              () ->
                  asked.stream()
                      .anyMatch(poll -> poll.contains("\"seen\":7") && poll.contains("killed")));

      assertThat(link.report()).isEqualTo(good);
      assertThat(changes).hasValue(1);
      assertThat(asked).allMatch(poll -> poll.startsWith("Bearer token "));
    } finally {
      driver.stop(0);
    }
  }

  private static HttpServer listen(String address) {
    try {
      return HttpServer.create(new InetSocketAddress(address, 0), 0);
    } catch (IOException e) {
      if (!address.equals("::1")) {
        throw new UncheckedIOException(e);
      }
      return abort("this machine has no " + address);
    }
  }
}

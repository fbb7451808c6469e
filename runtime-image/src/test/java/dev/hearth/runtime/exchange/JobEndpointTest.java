package dev.hearth.runtime.exchange;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.hearth.protocol.CheckpointReport;
import dev.hearth.protocol.Json;
import dev.hearth.protocol.MemoryReport;
import dev.hearth.protocol.Poll;
import dev.hearth.protocol.Report;
import dev.hearth.protocol.TerminationMessage;
import dev.hearth.runtime.cache.CacheTracker;
import dev.hearth.runtime.cache.DatasetIdentity;
import dev.hearth.runtime.job.DriverDiagnostics;
import dev.hearth.runtime.job.ExecutorRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class JobEndpointTest {
  private final AtomicReference<Report.Stage> stage = new AtomicReference<>(Report.Stage.RUNNING);
  private final ExecutorRegistry registry = new ExecutorRegistry();
  private final CacheTracker tracker = new CacheTracker();
  private final ReportPublisher reports = new ReportPublisher(this::report);
  private HttpServer server;

  private Report report(long revision) {
    return new Report(
        revision,
        2,
        stage.get(),
        registry.report(),
        List.of(),
        null,
        tracker.report(List.of(), List.of()),
        new DriverDiagnostics().memory(MemoryReport.Peaks.NONE),
        CheckpointReport.NONE,
        null,
        null);
  }

  @BeforeEach
  void listen() throws IOException {
    server =
        new JobEndpoint("token", 2, reports, registry, () -> {})
            .listen(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  private CompletableFuture<HttpResponse<byte[]>> poll(String token, long seen) {
    return HttpClient.newHttpClient()
        .sendAsync(
            HttpRequest.newBuilder(
                    URI.create("http://localhost:" + server.getAddress().getPort() + Poll.PATH))
                .header("Authorization", "Bearer " + token)
                .POST(
                    HttpRequest.BodyPublishers.ofByteArray(
                        Json.write(new Poll(seen, 60, 0, List.of(), false))))
                .build(),
            HttpResponse.BodyHandlers.ofByteArray());
  }

  @Test
  void onlyTheJobsTokenIsAnswered() {
    assertThat(poll("wrong", 0).join().statusCode()).isEqualTo(401);
    assertThat(poll("token", 0).join().statusCode()).isEqualTo(200);
  }

  @Test
  void aPollIsHeldUntilSomethingChanges() throws IOException {
    CompletableFuture<HttpResponse<byte[]>> held = poll("token", 1);
    assertThat(reports.refresh().revision()).isEqualTo(1);
    assertThat(held.copy()).failsWithin(Duration.ofSeconds(1));
    stage.set(Report.Stage.FINISHED);
    reports.refresh();

    assertThat(Json.read(held.join().body(), Report.class)).isEqualTo(report(2));
  }

  @Test
  void whileAPollRestsOnlyPressingNewsEndsIt() {
    tracker.executorAdded("1", 100, 0);
    assertThat(reports.refresh().revision()).isEqualTo(2);
    FutureTask<Report> resting =
        new FutureTask<>(() -> reports.after(1, Duration.ofMinutes(2), Duration.ofMinutes(1)));
    Thread poller = new Thread(resting);
    poller.start();
    while (poller.isAlive() && poller.getState() != Thread.State.TIMED_WAITING) {
      Thread.onSpinWait();
    }
    stage.set(Report.Stage.FINISHED);
    reports.refresh();

    assertThat(resting).succeedsWithin(Duration.ofSeconds(30)).isEqualTo(report(3));
  }

  @Test
  void lastWordsFitATerminationMessageAndKeepTheFirstDatasets() throws IOException {
    for (int i = 0; i < 10; i++) {
      String noise =
          IntStream.range(0, 30)
              .mapToObj(n -> UUID.randomUUID().toString())
              .collect(Collectors.joining());
      tracker.open(
          new DatasetIdentity(
              noise, "Job.java:" + i, "NONE", "NONE", 1, null, false, false, null, null));
    }
    String words = TerminationMessage.encode(report(1));

    assertThat(words).hasSizeLessThanOrEqualTo(TerminationMessage.MAX_LENGTH);
    assertThat(TerminationMessage.decode(words).orElseThrow().cache().datasets())
        .first()
        .isEqualTo(report(1).cache().datasets().get(0));
    assertThat(TerminationMessage.decode(words.substring(0, 100))).isEmpty();
  }
}

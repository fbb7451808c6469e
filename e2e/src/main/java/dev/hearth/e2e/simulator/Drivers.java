package dev.hearth.e2e.simulator;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.hearth.protocol.CacheReport;
import dev.hearth.protocol.CheckpointReport;
import dev.hearth.protocol.DatasetReport;
import dev.hearth.protocol.Json;
import dev.hearth.protocol.MemoryReport;
import dev.hearth.protocol.Poll;
import dev.hearth.protocol.Report;
import dev.hearth.protocol.ResumeReport;
import dev.hearth.protocol.TerminationMessage;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/**
 * Answers for every driver. Each starts, connects its executors, fills a cache, and then idles.
 * None takes a checkpoint.
 */
final class Drivers {
  private static final int PARTITIONS = 12;
  private static final long LAST_REVISION = 4;

  private final Set<String> idle = ConcurrentHashMap.newKeySet();
  private final ScheduledExecutorService timer = Executors.newScheduledThreadPool(2);

  void listen() throws IOException {
    HttpServer server = HttpServer.create(new InetSocketAddress(7077), 2000);
    server.createContext(Poll.PATH, this::take);
    server.start();
  }

  /** Whether this many have nothing more to say. If so, counting starts again. */
  boolean allIdle(int jobs) {
    return idle.size() >= jobs && idle.removeIf(any -> true);
  }

  static String lastWords() throws IOException {
    return TerminationMessage.encode(report(LAST_REVISION + 1));
  }

  private void take(HttpExchange exchange) throws IOException {
    Poll poll = Json.read(exchange.getRequestBody().readAllBytes(), Poll.class);
    long seconds = poll.seen() == 0 ? 0 : poll.seen() == 1 ? 2 : Math.max(1, poll.restSeconds());
    if (poll.seen() == LAST_REVISION) {
      seconds = poll.waitSeconds();
    } else if (poll.seen() == LAST_REVISION - 1) {
      String token = exchange.getRequestHeaders().getFirst("Authorization");
      var unused = timer.schedule(() -> idle.add(token), seconds + 1, TimeUnit.SECONDS);
    }
    byte[] answer = Json.write(report(Math.min(LAST_REVISION, poll.seen() + 1)));
    var unused = timer.schedule(() -> send(exchange, answer), seconds, TimeUnit.SECONDS);
  }

  private static void send(HttpExchange exchange, byte[] answer) {
    try (exchange) {
      exchange.sendResponseHeaders(200, answer.length);
      exchange.getResponseBody().write(answer);
    } catch (IOException hungUp) {
      // The job has finished.
    }
  }

  private static Report report(long revision) {
    int cached = (int) Math.min(PARTITIONS, Math.max(0, revision - 2) * PARTITIONS / 2);
    long bytes = cached * (8L << 20);
    List<DatasetReport> datasets =
        cached == 0
            ? List.of()
            : List.of(
                new DatasetReport(
                    "edges",
                    "Job.java:31",
                    "MEMORY_ONLY",
                    "MEMORY_ONLY",
                    null,
                    false,
                    PARTITIONS,
                    cached,
                    cached,
                    0,
                    0,
                    0,
                    0,
                    0,
                    1,
                    1,
                    1,
                    bytes,
                    0,
                    0,
                    bytes,
                    2,
                    8L << 20,
                    8L << 20,
                    false,
                    false,
                    false,
                    null,
                    null));
    MemoryReport.Peaks peaks = new MemoryReport.Peaks(bytes, 0, 2 * bytes);
    return new Report(
        revision,
        1,
        revision == 1
            ? Report.Stage.STARTING
            : revision > LAST_REVISION ? Report.Stage.FINISHED : Report.Stage.RUNNING,
        new Report.Executors(
            null, revision == 1 ? List.of() : List.of("1", "2"), List.of(), List.of()),
        List.of(),
        null,
        new CacheReport(
            datasets,
            datasets.size(),
            0,
            cached,
            cached,
            1L << 30,
            bytes,
            0,
            0,
            0,
            List.of(),
            List.of(),
            List.of()),
        new MemoryReport(peaks, peaks, 0, null),
        CheckpointReport.NONE.with(ResumeReport.NONE, /* unused= */ true),
        null,
        null);
  }
}

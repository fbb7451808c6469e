package dev.hearth.e2e.benchmark;

import dev.hearth.e2e.local.RequestLog;
import java.io.IOException;

/** Counts the requests that a job makes of its store. */
final class RequestCounter implements AutoCloseable {
  private final RequestLog log;

  RequestCounter(int serverPort) throws IOException {
    log = new RequestLog(serverPort);
  }

  String endpoint() {
    return log.endpoint();
  }

  /** Requests that fetch a part's content. */
  int reads() {
    return (int)
        log.requests().stream()
            .filter(request -> request.matches("(?s)GET /[^? ]*(\\.lz4|/part-\\d+) .*"))
            .count();
  }

  /** All others, from the job's start to its end. */
  int others() {
    return log.requests().size() - reads();
  }

  @Override
  public void close() throws IOException {
    log.close();
  }
}

package dev.hearth.e2e.benchmark;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;

/** A relay on loopback that counts the HTTP requests that pass through it. */
final class RequestCounter implements AutoCloseable {
  private static final Pattern REQUEST =
      Pattern.compile("(GET|PUT|POST|HEAD|DELETE) /\\S* HTTP/1\\.1\r\n");

  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final AtomicInteger writes = new AtomicInteger();
  private final AtomicInteger reads = new AtomicInteger();

  RequestCounter(int serverPort) throws IOException {
    threads.execute(() -> accept(serverPort));
  }

  String endpoint() {
    return "http://127.0.0.1:" + listener.getLocalPort();
  }

  /** Requests that fetch a part's content. */
  int reads() {
    return reads.get();
  }

  /** All others, from the job's start to its end. */
  int others() {
    return writes.get();
  }

  private void accept(int serverPort) {
    try {
      while (true) {
        Socket client = listener.accept();
        Socket server = new Socket(InetAddress.getLoopbackAddress(), serverPort);
        threads.execute(() -> relay(client, server, true));
        threads.execute(() -> relay(server, client, false));
      }
    } catch (IOException closed) {
      // The benchmark is over.
    }
  }

  private void relay(Socket from, Socket to, boolean counted) {
    byte[] buffer = new byte[1 << 16];
    try (from;
        to) {
      to.setTcpNoDelay(true);
      for (int length = from.getInputStream().read(buffer);
          length >= 0;
          length = from.getInputStream().read(buffer)) {
        if (counted) {
          REQUEST
              .matcher(new String(buffer, 0, length, StandardCharsets.ISO_8859_1))
              .results()
              .forEach(
                  request ->
                      (request.group().matches("(?s)GET /[^?]*(\\.lz4|/part-\\d+) .*")
                              ? reads
                              : writes)
                          .incrementAndGet());
        }
        to.getOutputStream().write(buffer, 0, length);
      }
    } catch (IOException closed) {
      // Either side has hung up.
    }
  }

  @Override
  public void close() throws IOException {
    listener.close();
    threads.shutdownNow();
  }
}

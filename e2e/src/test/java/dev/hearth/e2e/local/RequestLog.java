package dev.hearth.e2e.local;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;

/** A relay on loopback that notes the HTTP requests that pass through it. */
public final class RequestLog implements AutoCloseable {
  private static final Pattern REQUEST =
      Pattern.compile("(GET|PUT|POST|HEAD|DELETE) /\\S* HTTP/1\\.1\r\n([^\r]++\r\n)*+");

  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Queue<String> requests = new ConcurrentLinkedQueue<>();

  public RequestLog(int serverPort) throws IOException {
    threads.execute(() -> accept(serverPort));
  }

  public String endpoint() {
    return "http://127.0.0.1:" + listener.getLocalPort();
  }

  /** The first line and the headers of each request so far. */
  public List<String> requests() {
    return List.copyOf(requests);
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
      // The test is over.
    }
  }

  private void relay(Socket from, Socket to, boolean noted) {
    byte[] buffer = new byte[1 << 16];
    try (from;
        to) {
      to.setTcpNoDelay(true);
      for (int length = from.getInputStream().read(buffer);
          length >= 0;
          length = from.getInputStream().read(buffer)) {
        if (noted) {
          REQUEST
              .matcher(new String(buffer, 0, length, StandardCharsets.ISO_8859_1))
              .results()
              .forEach(request -> requests.add(request.group()));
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

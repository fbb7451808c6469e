package dev.hearth.runtime.exchange;

import dev.hearth.protocol.Json;
import dev.hearth.runtime.job.ExecutorRegistry;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.time.Duration;

/** An executor's side of the endpoint. */
public final class JoinClient {
  private static final Duration RETRY = Duration.ofMillis(100);
  private static final int TIMEOUT_MILLIS = 2_000;

  private JoinClient() {}

  /**
   * Asks until the driver has a SparkContext. There is no deadline: a job may work for hours before
   * it makes one, and the operator removes the executors of a driver that is gone.
   */
  public static ExecutorRegistry.Invitation join(
      URI endpoint, String token, ExecutorRegistry.Arrival arrival) throws InterruptedException {
    String lastProblem = "";
    for (int tries = 1; ; tries++) {
      try {
        return ask(endpoint, token, arrival);
      } catch (IOException e) {
        if (tries % 300 == 0 && !e.toString().equals(lastProblem)) {
          lastProblem = e.toString();
          System.err.println("Still waiting for the driver at " + endpoint + ": " + e);
        }
        Thread.sleep(RETRY.toMillis());
      }
    }
  }

  private static ExecutorRegistry.Invitation ask(
      URI endpoint, String token, ExecutorRegistry.Arrival arrival) throws IOException {
    HttpURLConnection connection =
        (HttpURLConnection)
            endpoint.resolve(ExecutorRegistry.Arrival.PATH).toURL().openConnection(Proxy.NO_PROXY);
    connection.setConnectTimeout(TIMEOUT_MILLIS);
    connection.setReadTimeout(5 * TIMEOUT_MILLIS);
    connection.setRequestProperty("Authorization", "Bearer " + token);
    connection.setDoOutput(true);
    try (OutputStream out = connection.getOutputStream()) {
      out.write(Json.write(arrival));
    }
    try (InputStream in = connection.getInputStream()) {
      return Json.read(in.readAllBytes(), ExecutorRegistry.Invitation.class);
    }
  }
}

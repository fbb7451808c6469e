package dev.hearth.e2e.cluster;

import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A running {@code kubectl port-forward}. It ends with its pod, even if it names a Service. */
public final class PortForward implements AutoCloseable {
  private static final Pattern LISTENING =
      Pattern.compile("Forwarding from 127\\.0\\.0\\.1:(\\d+) ->");

  private final ChildProcess kubectl;
  private final int localPort;

  private PortForward(ChildProcess kubectl, int localPort) {
    this.kubectl = kubectl;
    this.localPort = localPort;
  }

  static PortForward open(Command command) {
    ChildProcess kubectl = command.start();
    try {
      await(command.toString())
          .atMost(Duration.ofMinutes(1))
          .until(() -> LISTENING.matcher(kubectl.out()).find() || !kubectl.process().isAlive());
      Matcher listening = LISTENING.matcher(kubectl.out());
      if (!listening.find()) {
        throw new IllegalStateException(command + " failed: " + kubectl.err());
      }
      return new PortForward(kubectl, Integer.parseInt(listening.group(1)));
    } catch (RuntimeException e) {
      kubectl.close();
      throw e;
    }
  }

  /** The port on 127.0.0.1. */
  public int localPort() {
    return localPort;
  }

  @Override
  public void close() {
    kubectl.close();
  }
}

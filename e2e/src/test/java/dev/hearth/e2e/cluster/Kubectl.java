package dev.hearth.e2e.cluster;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.UncheckedIOException;

/** kubectl, bound to one cluster and perhaps to one namespace. */
public final class Kubectl {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Command kubectl;

  Kubectl(Command kubectl) {
    this.kubectl = kubectl;
  }

  public Kubectl in(String namespace) {
    return new Kubectl(kubectl.with("--namespace", namespace));
  }

  /** Returns standard output, or throws with standard error. */
  public String run(String... args) {
    Command.Result result = attempt(args);
    if (result.exit() != 0) {
      throw new IllegalStateException(
          "kubectl %s failed: %s%s".formatted(String.join(" ", args), result.err(), result.out()));
    }
    return result.out();
  }

  public Command.Result attempt(String... args) {
    return kubectl.with(args).run();
  }

  /** Does not throw, so that a test can read why a manifest was refused. */
  public Command.Result apply(String yaml) {
    return kubectl.with("apply", "--filename", "-").stdin(yaml).run();
  }

  /** Spares each object the read that apply makes first. */
  public void create(String yaml) {
    kubectl.with("create", "--filename", "-").stdin(yaml).run().orThrow();
  }

  /** {@code get("pod", "a")} parses the output of {@code kubectl get pod a -o json}. */
  public JsonNode get(String... args) {
    try {
      return JSON.readTree(kubectl.with("get").with(args).with("-o", "json").run().orThrow());
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Signals a program in a pod. Returns false if it does not run there. */
  public boolean signal(String pod, String program, String signal) {
    Command.Result id = attempt("exec", pod, "--", "pidof", program);
    if (id.exit() == 0) {
      // The container may end, and take this command with it.
      for (String process : id.out().strip().split(" ", -1)) {
        attempt("exec", pod, "--", "kill", "-" + signal, process);
      }
    }
    return id.exit() == 0;
  }

  /** Forwards a free loopback port to a target such as {@code service/s3} or {@code pod/a}. */
  public PortForward portForward(String target, int port) {
    return PortForward.open(
        kubectl.with("port-forward", "--address", "127.0.0.1", target, ":" + port));
  }
}

package dev.hearth.e2e.kubernetes;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hearth.e2e.cluster.Kubectl;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/**
 * Finds the longest time that a job lacked a running driver or executor while its status gave no
 * reason, or only Starting. Times with no operator or API server do not count.
 */
final class WaitMonitor implements AutoCloseable {
  private static final Duration WORTH_TELLING = Duration.ofSeconds(20);

  private final Kubectl kubectl;
  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  private final Map<String, Instant> silentSince = new HashMap<>();
  private volatile String deadNode = "";
  private boolean paused;
  private int looks;
  private Duration longest = Duration.ZERO;
  private String worst = "";

  WaitMonitor(Kubectl kubectl) {
    this.kubectl = kubectl;
    var unused = timer.scheduleWithFixedDelay(this::look, 0, 2, TimeUnit.SECONDS);
  }

  void setDeadNode(String node) {
    deadNode = node;
  }

  boolean without(BooleanSupplier outage) {
    setPaused(true);
    try {
      return outage.getAsBoolean();
    } finally {
      setPaused(false);
    }
  }

  synchronized Duration longest() {
    assertThat(looks).as("looks at the jobs").isPositive();
    return longest;
  }

  /** The status of the job that waited longest. */
  synchronized String worst() {
    return worst;
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }

  private synchronized void setPaused(boolean value) {
    paused = value;
    silentSince.clear();
  }

  private void look() {
    try {
      note(kubectl.get("sparkjobs,pods").path("items"));
    } catch (IllegalStateException | UncheckedIOException noApiServer) {
      // The next look will do.
    }
  }

  private synchronized void note(JsonNode objects) {
    looks++;
    for (JsonNode job : objects) {
      if (!job.path("kind").asText().equals("SparkJob")) {
        continue;
      }
      String name = job.at("/metadata/name").asText();
      JsonNode status = job.path("status");
      if (paused
          || status.has("completionTime")
          || !status.path("reason").asText().matches("|Starting")
          || (runs(objects, name, "driver") && runs(objects, name, "executor"))) {
        silentSince.remove(name);
        continue;
      }
      Duration silence =
          Duration.between(
              silentSince.computeIfAbsent(name, unused -> Instant.now()), Instant.now());
      if (silence.compareTo(WORTH_TELLING) > 0) {
        System.out.printf(
            "%s %s has waited %d s: %s, %s%n",
            Instant.now(), name, silence.toSeconds(), status.path("phase"), status.path("message"));
      }
      if (silence.compareTo(longest) > 0) {
        longest = silence;
        worst = "%s at %s, with '%s' cut off: %s".formatted(name, Instant.now(), deadNode, status);
      }
    }
  }

  private boolean runs(JsonNode objects, String job, String role) {
    return objects
        .valueStream()
        .anyMatch(
            pod ->
                pod.at("/metadata/labels/hearth.dev~1job").asText().equals(job)
                    && pod.at("/metadata/labels/hearth.dev~1role").asText().equals(role)
                    && pod.at("/status/containerStatuses/0/state").has("running")
                    && !pod.at("/spec/nodeName").asText().equals(deadNode));
  }
}

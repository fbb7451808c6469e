package dev.hearth.e2e.kubernetes;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hearth.e2e.cluster.ClusterScript;
import dev.hearth.e2e.cluster.Command;
import dev.hearth.e2e.cluster.PortForward;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(OnCluster.class)
@Tag("long")
class SchedulesClusterIT {
  @Test
  void aScheduleRunsOnTimeThroughAnOperatorKillAndARunOpensInTheHistoryServer(
      Tenant tenant, @TempDir Path profile) {
    Installation hearth = tenant.hearth;
    hearth.skipOnK3s("Chromium is installed with apt, as root");
    String browser = ClusterScript.run("browser");
    try {
      hearth.configure("history.enabled=true", "history.url=https://spark.example.com/");
      hearth.allowSignals("hearth");
      hearth.awaitLeader();
      tenant.example("scheduled");
      Instant first = nextTime(tenant);
      ClusterJob run = runOf(tenant, first, 5);
      assertThat(hearth.killOperator()).isTrue();
      hearth.awaitLeader();

      String url = run.succeeds().path("historyUrl").asText();
      assertThat(run.log()).contains("499500");
      assertThat(url).startsWith("https://spark.example.com/history/");
      try (PortForward server = hearth.kubectl.portForward("service/hearth-history", 18080)) {
        String root = "http://127.0.0.1:" + server.localPort();
        // The table of applications is drawn by a script.
        ClusterJob.eventually("the run's row")
            .until(() -> page(browser, profile, root).contains(run.name()));
        assertThat(page(browser, profile, root + URI.create(url).getPath()))
            .contains("Completed Jobs", run.name());
        // Forbid holds the second run back for as long as the first takes.
        Instant finished = Instant.parse(run.status().path("completionTime").asText());
        runOf(
            tenant,
            first.plusSeconds(60),
            5 + (int) Math.max(0, Duration.between(first, finished).toSeconds() - 60));
        tenant.kubectl.run(
            "patch",
            "cronsparkjob",
            "scheduled",
            "--type=merge",
            "--patch",
            ClusterJob.json("spec: {suspend: true, successfulJobsHistoryLimit: 0}"));
        ClusterJob.eventually("the history limit")
            .until(() -> tenant.kubectl.get("sparkjobs").path("items").isEmpty());
      }
      assertThat(
              tenant
                  .kubectl
                  .get("events", "--field-selector=reason=RunStarted")
                  .findValuesAsText("message"))
          .isNotEmpty()
          .doesNotHaveDuplicates();

      try (Bucket bucket = new Bucket(hearth)) {
        assertThat(bucket.objects("_history/eventlog")).isNotEmpty();
        hearth.configure(
            "history.enabled=true",
            "history.maxAge=1s",
            "history.sparkConf.spark\\.history\\.fs\\.cleaner\\.interval=5s");
        ClusterJob.eventually("the logs to expire")
            .until(() -> bucket.objects("_history/eventlog").isEmpty());
      }
    } finally {
      hearth.configure();
    }
  }

  /** The time of the first run, whether or not it has come. */
  private static Instant nextTime(Tenant tenant) {
    return ClusterJob.created(tenant.kubectl.get("cronsparkjob", "scheduled"))
        .truncatedTo(ChronoUnit.MINUTES)
        .plusSeconds(60);
  }

  private static ClusterJob runOf(Tenant tenant, Instant time, int secondsLate) {
    String name = "scheduled-" + time.getEpochSecond() / 60;
    JsonNode run =
        ClusterJob.eventually(name)
            .ignoreExceptions()
            .until(() -> tenant.kubectl.get("sparkjob", name), found -> true);
    assertThat(ClusterJob.created(run)).isBetween(time, time.plusSeconds(secondsLate));
    return new ClusterJob(tenant.kubectl, name);
  }

  /** The page after its scripts have run. The browser can reach nothing but loopback. */
  private static String page(String browser, Path profile, String url) {
    return Command.of(
            browser,
            "--headless",
            "--no-sandbox",
            "--disable-gpu",
            "--disable-background-networking",
            "--no-proxy-server",
            "--user-data-dir=" + profile,
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            "--virtual-time-budget=10000",
            "--dump-dom",
            url)
        .timeout(Duration.ofMinutes(2))
        .run()
        .orThrow();
  }
}

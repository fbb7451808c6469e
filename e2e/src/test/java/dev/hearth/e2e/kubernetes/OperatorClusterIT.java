package dev.hearth.e2e.kubernetes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hearth.e2e.cluster.ClusterScript;
import dev.hearth.e2e.cluster.Command;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(OnCluster.class)
class OperatorClusterIT {

  @Test
  void theOperatorStartsAtTheFirstTryOnANewCluster(Tenant tenant) {
    assertThat(tenant.hearth.falseStarts).isZero();
  }

  @Test
  void jobsEndRightlyWhenTheOperatorIsKilled(Tenant tenant) {
    killAtSeededPoints(tenant, 1, 3);
  }

  @Test
  @Tag("long")
  void jobsEndRightlyWhenTheOperatorIsKilledTwentyTimes(Tenant tenant) {
    killAtSeededPoints(tenant, 2, 20);
  }

  @Test
  void aJobOutlivesTheApiServer(Tenant tenant) {
    assumeTrue(tenant.hearth.cluster.nodes() > 1, "k3s cannot restart its API server alone");
    ClusterJob job = tenant.submit("job", "", "wait=go", "checkpoint");
    job.waitsAt("go");

    ClusterScript.run("restart-api-server");
    job.open("go");

    assertThat(job.succeeds().path("attempt").asInt()).isEqualTo(1);
    job.checkpointsAre("Deleted");
  }

  @Test
  @Tag("long")
  void anUpgradeBringsTheCrdAndASecondReplicaTakesOver(Tenant tenant, @TempDir Path folder)
      throws IOException {
    Installation hearth = tenant.hearth;
    Path newer = folder.resolve("hearth");
    Command.of("cp", "-r", Installation.CHART.toString(), newer.toString()).run().orThrow();
    Path crd = newer.resolve("files/crd.yaml");
    Files.writeString(
        crd, Files.readString(crd).replace("The program to run.", "A newer description."));
    try {
      hearth.helm(
          newer,
          "operator.replicas=2",
          "watchNamespaces={" + tenant.name + ",default}",
          "pool.storage.s3.bucket=pool",
          "pool.storage.s3.credentialsSecret=pool-keys");
      assertThat(hearth.kubectl.get("crd", "sparkjobs.hearth.dev").toString())
          .contains("A newer description.");
      assertThat(mayRead(hearth, "secrets", "kube-system")).startsWith("no");
      assertThat(mayRead(hearth, "secrets/other", Installation.NAMESPACE)).startsWith("no");
      assertThat(mayRead(hearth, "secrets/pool-keys", Installation.NAMESPACE)).startsWith("yes");
      ClusterJob job = tenant.submit("job", "", "cache=8", "checkpoint", "wait=end");
      job.waitsAt("end");

      String first = hearth.leader();
      hearth.kubectl.run("delete", "pod", first);
      job.open("end");

      job.succeeds();
      assertThat(hearth.leader()).isNotEqualTo(first);
      String labels = "{namespace=\"" + tenant.name + "\",sparkjob=\"job\"} ";
      assertThat(
              hearth.kubectl.run(
                  "get",
                  "--raw",
                  "/api/v1/namespaces/hearth/pods/" + hearth.leader() + ":8080/proxy/metrics"))
          .contains(
              "hearth_jobs{phase=\"Succeeded\"} 1.0",
              "hearth_job_checkpoints_written" + labels + "1.0",
              "hearth_job_cache_cached_ratio" + labels + "1.0");

      job.checkpointsAre("Deleted");
      hearth
          .cluster
          .helm("uninstall", "hearth", "--namespace", Installation.NAMESPACE, "--wait")
          .orThrow();
      assertThat(job.status().path("phase").asText()).isEqualTo("Succeeded");
      job.delete();
    } finally {
      hearth.helm(Installation.CHART);
    }
  }

  private static String mayRead(Installation hearth, String what, String namespace) {
    String operator = "--as=system:serviceaccount:hearth:hearth";
    return hearth
        .kubectl
        .attempt("auth", "can-i", "get", what, "--namespace=" + namespace, operator)
        .out();
  }

  /** Runs jobs one after another, of which every second one fails once and then for good. */
  private static void killAtSeededPoints(Tenant tenant, long seed, int kills) {
    Installation hearth = tenant.hearth;
    hearth.allowSignals("hearth");
    Random random = new Random(seed);
    try (Bucket bucket = new Bucket(hearth)) {
      for (int number = 0; kills > 0; number++) {
        boolean fails = number % 2 == 1;
        hearth.awaitLeader();
        ClusterJob job =
            tenant.submit(
                "job-" + number,
                "{backoffLimit: 1, checkpoint: {retention: {onFailure: Delete}}}",
                "checkpoint",
                fails ? "throw=no" : "echo");
        while (kills > 0 && !settled(job)) {
          // Most of what the operator does, it does in the moments after it starts.
          await()
              .pollDelay(Duration.ofMillis(random.nextInt(random.nextBoolean() ? 1200 : 9000)))
              .atMost(ClusterJob.PATIENCE)
              .until(() -> true);
          assertThat(hearth.killOperator()).isTrue();
          kills--;
          hearth.awaitLeader();
        }
        ClusterJob.eventually("the job to settle").until(() -> settled(job));

        JsonNode status = job.status();
        assertThat(status.path("phase").asText()).isEqualTo(fails ? "Failed" : "Succeeded");
        assertThat(status.at("/checkpoints/written").asInt()).isEqualTo(1);
        assertOneDriverAtATime(job, fails ? 2 : 1);
        assertThat(bucket.objects(Bucket.folder(job) + "/")).isEmpty();
        job.delete();
        ClusterJob.eventually("nothing left")
            .until(
                () -> tenant.kubectl.run("get", "pods,services,secrets", "-o", "name").isEmpty());
      }
    }
  }

  private static boolean settled(ClusterJob job) {
    return job.status().at("/checkpoints/state").asText().equals("Deleted");
  }

  private static void assertOneDriverAtATime(ClusterJob job, int attempts) {
    List<JsonNode> drivers = job.pods("driver");
    assertThat(drivers).hasSize(attempts);
    assertThat(job.events("Started").size()).isLessThanOrEqualTo(attempts);
    for (int later = 1; later < attempts; later++) {
      assertThat(Instant.parse(drivers.get(later).at("/metadata/creationTimestamp").asText()))
          .isAfterOrEqualTo(
              Instant.parse(
                  drivers
                      .get(later - 1)
                      .at("/status/containerStatuses/0/state/terminated/finishedAt")
                      .asText()));
    }
  }
}

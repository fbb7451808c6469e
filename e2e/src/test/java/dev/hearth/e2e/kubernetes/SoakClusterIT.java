package dev.hearth.e2e.kubernetes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.hearth.e2e.kubernetes.FaultInjector.Kind;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Keeps two jobs running through a hundred faults. */
@ExtendWith(OnCluster.class)
@Tag("long")
class SoakClusterIT {
  private static final Map<Kind, Integer> FAULTS =
      new EnumMap<>(
          Map.of(
              Kind.DRIVER,
              22,
              Kind.EXECUTOR,
              27,
              Kind.OPERATOR,
              16,
              Kind.STORE,
              15,
              Kind.API_SERVER,
              12,
              Kind.NODE,
              6,
              Kind.DEAD_NODE,
              2));
  private static final int ROUNDS = 5;

  private final List<ClusterJob> jobs = new ArrayList<>();
  private final List<ClusterJob> running = new ArrayList<>();

  @Test
  void everyJobEndsRightly(Tenant tenant) throws IOException {
    Installation hearth = tenant.hearth;
    assumeTrue(hearth.cluster.nodes() > 1, "needs two nodes");
    hearth.allowSignals("hearth-s3");
    ClusterJob.eventually("one store")
        .until(
            () ->
                hearth
                        .kubectl
                        .get("pods", "--selector=app.kubernetes.io/component=s3")
                        .path("items")
                        .size()
                    == 1);
    String safe = hearth.storeNode();
    try {
      hearth.configure(
          "checkpoint.cleanupSeconds=120",
          "operator.nodeSelector.kubernetes\\.io/hostname=" + safe);
      hearth.allowSignals("hearth");
      hearth.awaitLeader();
      try (WaitMonitor waits = new WaitMonitor(tenant.kubectl)) {
        soak(tenant, hearth.otherNode(safe), waits);
        try (Bucket bucket = new Bucket(hearth)) {
          jobs.forEach(job -> check(tenant, job, bucket));
          assertThat(bucket.objects(tenant.name + "/")).isEmpty();
          assertThat(bucket.uploads(tenant.name + "/")).isEmpty();
        }
        System.out.printf(
            "%d jobs took %d attempts. The longest wait with no reason was %d s.%n",
            jobs.size(),
            jobs.stream().mapToInt(job -> job.status().path("attempt").asInt()).sum(),
            waits.longest().toSeconds());
        assertThat(waits.longest()).as(waits.worst()).isLessThanOrEqualTo(Duration.ofSeconds(30));
      }
    } finally {
      hearth.configure();
    }
  }

  private void soak(Tenant tenant, String node, WaitMonitor waits) {
    Random random = new Random(Long.getLong("hearth.seed", 1));
    List<Kind> faults = new ArrayList<>();
    FAULTS.forEach((kind, count) -> faults.addAll(Collections.nCopies(count, kind)));
    Collections.shuffle(faults, random);
    FaultInjector injector = new FaultInjector(tenant, random, node, waits);
    for (int number = 0; number < faults.size(); number++) {
      Kind kind = faults.get(number);
      FaultInjector.pause(1 + random.nextInt(6));
      ClusterJob.eventually("a victim for " + kind)
          .until(
              () -> {
                keepTwoRunning(tenant);
                return injector.inject(kind);
              });
      System.out.printf("%s fault %d: %s%n", Instant.now(), number + 1, kind);
    }
  }

  private void keepTwoRunning(Tenant tenant) {
    running.removeIf(job -> job.status().has("completionTime"));
    while (running.size() < 2) {
      String name = "job-" + jobs.size();
      ClusterJob job =
          tenant.submit(
              name,
              """
     application: {mainClass: com.example.cluster.Ledger}
     sparkConf: {spark.sql.shuffle.partitions: 2, spark.ui.enabled: false}
     checkpoint: {resume: true}
     backoffLimit: 100
     restartDelaySeconds: 1
     """,
              "s3a://checkpoints/" + output(tenant, name),
              Integer.toString(ROUNDS));
      jobs.add(job);
      running.add(job);
    }
  }

  private static void check(Tenant tenant, ClusterJob job, Bucket bucket) {
    job.succeeds();
    String answers = output(tenant, job.name()) + "/answer/";
    int sum = IntStream.range(100, 100 * ROUNDS + 100).sum();
    assertThat(bucket.objects(answers))
        .containsExactly(answers + "%1$d-%1$d-%2$d".formatted(100 * ROUNDS, sum));
    assertThat(bucket.objects(output(tenant, job.name()) + "/rows/part-")).hasSize(2 * ROUNDS);
    assertThat(
            bucket.objects(output(tenant, job.name()) + "/marks/1").stream()
                .sorted()
                .map(mark -> Integer.valueOf(mark.replaceAll(".*-", "")))
                .toList())
        .as("the attempts of %s, in the order in which they wrote", job.name())
        .hasSizeGreaterThanOrEqualTo(ROUNDS)
        .isSorted();
    job.checkpointsAre("Deleted");
  }

  private static String output(Tenant tenant, String job) {
    return "output-of-" + tenant.name + "/" + job;
  }
}

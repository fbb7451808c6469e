package dev.hearth.e2e.kubernetes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hearth.e2e.cluster.Command;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(OnCluster.class)
class ExamplesClusterIT {

  @Test
  void pageRankGivesTheRightRanksAndCheckpointsToTheBucket(Tenant tenant) {
    try (Bucket bucket = new Bucket(tenant.hearth)) {
      ClusterJob job = tenant.example("pagerank");
      String folder = Bucket.folder(job) + "/";
      job.until("a checkpoint", status -> status.at("/checkpoints/written").asInt() > 0);
      assertThat(bucket.objects(folder)).anyMatch(name -> name.endsWith(".lz4"));
      assertThat(job.pods("executor"))
          .hasSize(2)
          .allSatisfy(
              pod ->
                  assertThat(pod.at("/spec/containers/0/resources/limits/memory"))
                      .isEqualTo(job.status().at("/memory/executor/pod")));

      tenant.kubectl.run("wait", "--for=condition=Complete", "--timeout=5m", "sparkjob/pagerank");

      assertRanks(job.log(), 20_000, 9);
      job.checkpointsAre("Deleted");
      assertThat(bucket.objects(folder)).isEmpty();
      assertThat(tenant.kubectl.run("get", "sj"))
          .containsPattern(
              "PHASE +ATTEMPT +EXECUTORS +CACHED +CHECKPOINTS +AGE\npagerank +Succeeded +1 +0 +100% +3 ");
      ClusterJob.eventually("only the driver's log")
          .untilAsserted(
              () ->
                  assertThat(
                          tenant.kubectl.run("get", "pods,services,secrets", "-o", "name").lines())
                      .containsExactly("pod/" + job.driver()));
    }
  }

  @Test
  @Tag("long")
  void pageRankCarriesOnAfterItsDriverIsDeleted(Tenant tenant) {
    ClusterJob job =
        tenant.submit(
            "pagerank",
            """
        application: {file: /opt/hearth/examples/hearth-examples.jar, mainClass: com.example.PageRank}
        sparkConf: {spark.sql.shuffle.partitions: 4}
        executors: {count: 2}
        checkpoint: {resume: true}
        """,
            "generated:20000",
            "20",
            "2");
    job.prints("round 12 of 20");

    tenant.kubectl.run("delete", "pod", job.driver(), "--wait=false");

    JsonNode status = job.succeeds();
    assertThat(status.path("attempt").asInt()).isEqualTo(2);
    assertRanks(job.log(), 20_000, 20);
    assertThat(status.at("/checkpoints/restored").asInt()).isPositive();
    assertThat(status.at("/checkpoints/written").asInt())
        .as("checkpoints after round 12")
        .isLessThanOrEqualTo(4);
    assertThat(job.events("DriverLost")).hasSize(1);
  }

  @Test
  void alsFinishesFiftyIterationsWithNoCheckpointCallOfItsOwn(Tenant tenant) {
    ClusterJob job = tenant.example("als");

    assertThat(job.succeeds().at("/checkpoints/written").asInt()).isGreaterThanOrEqualTo(4);
    assertThat(job.log()).containsPattern("rmse 0\\.[01]");
  }

  @Test
  void describeSaysWhatDoesNotFitAndWhatToChange(Tenant tenant) {
    ClusterJob job = tenant.example("does-not-fit");
    Command.Result followed = tenant.hearth("status", "does-not-fit", "--watch");
    int cached = job.succeeds().at("/cache/datasets/0/cachedPartitions").asInt();

    assertThat(cached).isBetween(1, 11);
    assertThat(followed.orThrow())
        .contains("does-not-fit is running", "does-not-fit succeeded")
        .containsPattern("readings .* █+░+ " + cached + "/12");
    assertThat(tenant.hearth("status", "absent").err()).contains("there is no SparkJob absent");
    assertThat(tenant.kubectl.run("describe", "sparkjob", "does-not-fit"))
        .containsPattern(
            "readings \\(Readings.java:\\d+\\): " + cached + " of 12 partitions are cached")
        .containsPattern(
            "Set persistence.level to MEMORY_AND_DISK_SER, or executors.memory to \\d+[MG]i")
        .containsPattern("Warning +DoesNotFit");
    assertThat(job.condition("CacheHealthy").path("status").asText()).isEqualTo("False");
  }

  @ParameterizedTest
  @Execution(ExecutionMode.CONCURRENT)
  @ValueSource(strings = {"python", "sql"})
  void theShopsGetTheirTotals(String example, Tenant tenant) {
    ClusterJob job = tenant.example(example);

    assertThat(job.succeeds().at("/cache/cached").asText()).isEqualTo("100%");
    assertThat(job.log())
        .containsPattern(
            "\\| *6 *\\| *"
                + IntStream.range(0, 100_000).filter(id -> id % 7 == 6).map(id -> id % 100).sum()
                + " *\\|");
  }

  @Test
  @Tag("long")
  @Execution(ExecutionMode.CONCURRENT)
  void theStreamReportsItsQueryAndAnEditStartsItsNewVersion(Tenant tenant) {
    ClusterJob job = tenant.example("streaming");
    JsonNode stream =
        job.until("a watermark", status -> status.at("/streams/0").has("watermark"))
            .at("/streams/0");
    assertThat(stream.path("checkpointLocation").asText())
        .endsWith(Bucket.folder(job) + "/streams/clicks");
    assertThat(stream.path("inputRowsPerSecond").asDouble()).isPositive();
    String oldDriver = job.driver();

    job.edit("{executors: {memory: 1600Mi}}");

    job.until("/attempt", 2);
    job.prints("Batch: ");
    List<String> batches =
        (tenant.kubectl.run("logs", oldDriver) + job.log())
            .lines()
            .filter(line -> line.startsWith("Batch: "))
            .toList();
    assertThat(batches)
        .containsExactlyElementsOf(
            IntStream.range(0, batches.size()).mapToObj(batch -> "Batch: " + batch).toList());
    assertThat(job.status().at("/memory/executor/pod").asText()).isEqualTo("1600Mi");
  }

  /** Computes the ranks with plain arrays. */
  static void assertRanks(String log, int pages, int rounds) {
    double[] ranks = new double[pages];
    Arrays.fill(ranks, 1);
    for (int round = 0; round < rounds; round++) {
      double[] next = new double[pages];
      Arrays.fill(next, 0.15);
      for (int page = 0; page < pages; page++) {
        for (int k = 1; k <= 5; k++) {
          next[(page * page + 31 * k * k + k) % pages] += 0.85 * ranks[page] / 5;
        }
      }
      ranks = next;
    }
    double[] sorted = Arrays.stream(ranks).sorted().toArray();
    List<String[]> printed =
        log.lines().filter(line -> line.startsWith("rank ")).map(line -> line.split(" ")).toList();
    assertThat(printed).hasSize(10);
    for (int place = 0; place < 10; place++) {
      assertThat(Double.parseDouble(printed.get(place)[2]))
          .isCloseTo(ranks[Integer.parseInt(printed.get(place)[1])], within(1e-5))
          .isCloseTo(sorted[pages - 1 - place], within(1e-5));
    }
  }
}

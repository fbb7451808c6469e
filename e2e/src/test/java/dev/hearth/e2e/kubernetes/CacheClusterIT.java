package dev.hearth.e2e.kubernetes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(OnCluster.class)
class CacheClusterIT {

  @Test
  void copiesOnTwoNodesSurviveAnExecutor(Tenant tenant) {
    assumeTrue(tenant.hearth.cluster.nodes() > 1, "needs two nodes");
    ClusterJob job =
        tenant.submit(
            "twice",
            "{executors: {count: 2}, persistence: {level: MEMORY_ONLY_2}}",
            "cache=32",
            "wait=again",
            "pass");
    job.waitsAt("again");
    assertThat(
            job.until("/cache/datasets/0/cachedPartitions", 8)
                .at("/cache/datasets/0/level")
                .asText())
        .isEqualTo("MEMORY_ONLY_2");
    job.until("/cache/datasets/0/replicas", 2);
    List<JsonNode> executors = job.pods("executor");
    assertThat(executors)
        .extracting(pod -> pod.at("/spec/nodeName").asText())
        .hasSize(2)
        .doesNotHaveDuplicates();

    // With no time to hand anything over, so that only the second copies can save the data.
    tenant.kubectl.run(
        "delete", "pod", executors.get(0).at("/metadata/name").asText(), "--grace-period=1");
    job.until(
        "a replacement",
        status ->
            status.at("/executors/lost").asInt() == 1
                && status.at("/executors/running").asInt() == 2);
    job.open("again");

    JsonNode status = job.succeeds();
    assertThat(job.log())
        .contains("read 32 MiB, computed 8\n")
        .doesNotContainPattern("computed (9|1\\d)");
    assertThat(status.at("/cache/datasets/0/recomputedPartitions").asInt()).isZero();
    assertThat(job.events("ExecutorLost")).hasSize(1);
  }

  @Test
  void anOffHeapCacheFillsItsShareAndEverySizeAgreesWithStatus(Tenant tenant) {
    ClusterJob job =
        tenant.submit(
            "off-heap",
            """
        persistence: {level: OFF_HEAP}
        # With this, a JVM refuses to start unless the image's class-data archive fits it.
        driver: {javaOptions: ['-Xshare:on']}
        executors: {memory: 1536Mi, javaOptions: ['-Xshare:on']}
        """,
            "memory",
            "cache=800",
            "pass",
            "wait=end");
    job.waitsAt("end");
    JsonNode status = job.until("/cache/datasets/0/reads", 2);

    JsonNode executor = status.at("/memory/executor");
    long share = ClusterJob.bytes(executor.path("offHeap"));
    assertThat(ClusterJob.bytes(status.at("/cache/datasets/0/offHeap")))
        .isBetween(share * 2 / 3, share);
    assertThat(ClusterJob.bytes(status.at("/cache/datasets/0/disk"))).isPositive();
    assertThat(job.log())
        .contains("driver heap " + ClusterJob.bytes(status.at("/memory/driver/heap")))
        .contains(
            "executor heap " + ClusterJob.bytes(executor.path("heap")) + " off-heap " + share);
    for (String role : List.of("driver", "executor")) {
      assertThat(job.pods(role).get(0).at("/spec/containers/0/resources/limits/memory"))
          .isEqualTo(status.path("memory").path(role).path("pod"));
    }
    assertThat(
            job.pods("executor")
                .get(0)
                .at("/spec/containers/0/resources/requests/ephemeral-storage")
                .asText())
        .isEqualTo("8Gi");
    job.open("end");
    assertThat(job.succeeds().at("/executors/lost").asInt()).isZero();
  }

  @Test
  void drainingANodeRecomputesNoCachedPartition(Tenant tenant) {
    assumeTrue(tenant.hearth.cluster.nodes() > 1, "needs two nodes");
    ClusterJob job =
        tenant.submit("drained", "executors: {count: 2}", "cache=32", "wait=again", "pass");
    job.waitsAt("again");
    String node = job.pods("executor").get(0).at("/spec/nodeName").asText();

    try {
      tenant.kubectl.run(
          "drain",
          node,
          "--pod-selector=hearth.dev/job=drained,hearth.dev/role=executor",
          "--delete-emptydir-data",
          "--timeout=200s");
      job.until(
          "replacements",
          status ->
              status.at("/executors/lost").asInt() > 0
                  && status.at("/executors/running").asInt() == 2);
      assertThat(job.pods("executor"))
          .noneMatch(pod -> pod.at("/spec/nodeName").asText().equals(node));
    } finally {
      tenant.kubectl.run("uncordon", node);
    }
    job.open("again");

    assertThat(job.succeeds().at("/cache/datasets/0/recomputedPartitions").asInt()).isZero();
    assertThat(job.log().lines().filter(line -> line.startsWith("read ")))
        .containsExactly("read 32 MiB, computed 8", "read 32 MiB, computed 8");
  }
}

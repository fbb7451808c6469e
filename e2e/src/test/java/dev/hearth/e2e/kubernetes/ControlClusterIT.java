package dev.hearth.e2e.kubernetes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(OnCluster.class)
class ControlClusterIT {

  @Test
  void suspensionEvictionAndPreemptionUseUpNoAttemptAndResumeFromCheckpoints(Tenant tenant) {
    ClusterJob job =
        tenant.submit(
            "job", "{backoffLimit: 0, checkpoint: {resume: true}}", "checkpoint", "wait=end");
    job.waitsAt("end");

    job.edit("{suspend: true}");
    job.until("/phase", "Suspended");
    ClusterJob.eventually("no pods")
        .until(() -> tenant.kubectl.get("pods").path("items").isEmpty());
    job.edit("{suspend: false}");
    job.until(
        "attempt 2",
        status ->
            status.path("attempt").asInt() == 2 && status.path("phase").asText().equals("Running"));

    String node = job.pods("driver").get(0).at("/spec/nodeName").asText();
    try {
      tenant.kubectl.run(
          "drain",
          node,
          "--pod-selector=hearth.dev/job=job,hearth.dev/role=driver",
          "--delete-emptydir-data");
    } finally {
      tenant.kubectl.run("uncordon", node);
    }
    job.until("/attempt", 3);
    job.waitsAt("end");
    preempt(tenant, job.pods("driver").get(0).at("/spec/nodeName").asText());
    job.until("/attempt", 4);
    tenant.kubectl.run("delete", "pod", "urgent");
    job.open("end");

    JsonNode status = job.succeeds();
    assertThat(job.events("DriverEvicted"))
        .hasSize(2)
        .anyMatch(event -> event.path("message").asText().contains("preempting"));
    assertThat(status.at("/checkpoints/restored").asInt()).isEqualTo(1);
    assertThat(job.log()).contains("sum 140");
  }

  /**
   * Asks for a place on the node for a pod of higher priority that will not share it with a driver.
   */
  private static void preempt(Tenant tenant, String node) {
    tenant.apply(
        "{apiVersion: scheduling.k8s.io/v1, kind: PriorityClass, metadata: {name: urgent}, value: 1000}");
    ClusterJob.eventually("the priority to be known")
        .ignoreExceptions()
        .untilAsserted(
            () ->
                tenant.apply(
                    """
        {apiVersion: v1, kind: Pod, metadata: {name: urgent}, spec: {
          priorityClassName: urgent, nodeSelector: {kubernetes.io/hostname: %s}, terminationGracePeriodSeconds: 0,
          affinity: {podAntiAffinity: {requiredDuringSchedulingIgnoredDuringExecution: [
            {topologyKey: kubernetes.io/hostname, labelSelector: {matchLabels: {hearth.dev/role: driver}}}]}},
          securityContext: {runAsNonRoot: true, runAsUser: 185, seccompProfile: {type: RuntimeDefault}},
          containers: [{name: idle, image: '%s', command: [sleep, infinity],
            securityContext: {allowPrivilegeEscalation: false, capabilities: {drop: [ALL]}}}]}}
        """
                        .formatted(node, tenant.hearth.sparkImage)));
  }

  @Test
  void podsWhoseAddressIsIpv6RunAJob(Tenant tenant) {
    assumeTrue(tenant.hearth.cluster.nodes() > 1, "only the cluster from packages has IPv6");
    String onNode = "podTemplate: {spec: {nodeSelector: {kubernetes.io/hostname: node-2}}}";
    ClusterJob job =
        tenant.submit(
            "job",
            "{driver: {%1$s}, executors: {count: 2, %1$s}, persistence: {level: MEMORY_ONLY_2}}"
                .formatted(onNode),
            "cache=8",
            "checkpoint",
            "wait=end");

    job.waitsAt("end");
    job.until("/cache/datasets/0/replicas", 2);
    assertThat(tenant.kubectl.get("pods").path("items"))
        .hasSize(3)
        .allMatch(pod -> pod.at("/status/podIP").asText().contains(":"));
    job.open("end");
    assertThat(job.succeeds().at("/checkpoints/written").asInt()).isEqualTo(1);
  }

  @Test
  void editingTheCountRescalesAndOtherEditsAreRefused(Tenant tenant) {
    ClusterJob job =
        tenant.submit(
            "job",
            "sparkConf: {spark.speculation: false}",
            "wait=cache",
            "cache=16",
            "wait=again",
            "pass");
    job.until("/executors/running", 1);
    job.edit("{executors: {count: 2}}");
    job.until("/executors/running", 2);
    job.open("cache");
    job.waitsAt("again");

    for (String edit :
        List.of(
            "executors: {memory: 2Gi}",
            "executors: {cpu: 2}",
            "executors: {count: 3, cpu: 2}",
            "executors: {count: 3, cpu: null}",
            "sparkConf: {spark.speculation: true}",
            "application: {args: [x]}",
            "checkpoint: {resume: true}",
            "image: other")) {
      assertThatThrownBy(() -> job.edit("{" + edit + "}"))
          .hasMessageContaining("spec." + edit.split(":")[0])
          .hasMessageContaining("cannot change once the job has started");
    }
    job.edit("{executors: {count: 1}, checkpoint: {retention: {onSuccess: Keep}}}");
    ClusterJob.eventually("one executor").until(() -> job.pods("executor").size() == 1);
    job.open("again");

    JsonNode status = job.succeeds();
    assertThat(status.at("/executors/lost").asInt()).isZero();
    assertThat(status.at("/cache/datasets/0/recomputedPartitions").asInt()).isZero();
    job.checkpointsAre("Kept");
  }

  @Test
  @Tag("long")
  void autoscaleFollowsSpark(Tenant tenant) {
    ClusterJob job =
        tenant.submit(
            "job",
            "{executors: {autoscale: {min: 0, max: 2}}, sparkConf: {spark.dynamicAllocation.executorIdleTimeout: 2s}}",
            "sleep=2",
            "wait=end");

    job.until("/executors/running", 2);
    job.waitsAt("end");
    ClusterJob.eventually("no executors").until(() -> job.pods("executor").isEmpty());
    job.open("end");

    assertThat(job.succeeds().at("/executors/lost").asInt()).isZero();
  }

  @Test
  void retriesEndAtTheLimitAndAFinishedJobExpires(Tenant tenant) {
    ClusterJob job = tenant.submit("job", "backoffLimit: 1", "throw=again");

    assertThat(job.until("/phase", "Failed").path("attempt").asInt()).isEqualTo(2);
    assertThat(job.pods("driver")).hasSize(2);
    job.edit("{ttlSecondsAfterFinished: 1}");
    ClusterJob.eventually("nothing left")
        .until(
            () ->
                tenant
                    .kubectl
                    .run("get", "sparkjobs,pods,services,secrets", "-o", "name")
                    .isEmpty());
  }

  @Test
  void aDeadlineStopsTheDriverAndKeepsItsLog(Tenant tenant) {
    ClusterJob job = tenant.submit("job", "", "wait=ever");
    job.waitsAt("ever");

    job.edit("{activeDeadlineSeconds: 1}");

    assertThat(job.failsWith("DeadlineExceeded")).contains("activeDeadlineSeconds");
    ClusterJob.eventually("the driver to end")
        .until(
            () ->
                job.pods("driver")
                    .get(0)
                    .at("/status/containerStatuses/0/state")
                    .has("terminated"));
    assertThat(job.log()).contains("waiting for ever");
  }

  @Test
  void anyNameAndAnyTextArriveAndNeitherSidecarNorThreadHoldsTheJob(Tenant tenant) {
    String name = "9." + "long-name.".repeat(24) + "end";
    String text = "$(HOME) $$ ${x} * \"a b\"\nЖук";
    String spec =
        """
        env: [{name: TEXT, value: %s}]
        driver: {podTemplate: {metadata: {labels: {team: blue}}, spec: {securityContext: {runAsUser: 54321}, containers: [
          {name: sidecar, image: '%s', command: [tini, --, sleep, infinity],
           securityContext: {allowPrivilegeEscalation: false, capabilities: {drop: [ALL]}}}]}}}
        """
            .formatted(TextNode.valueOf(text), tenant.hearth.sparkImage);
    ClusterJob first =
        tenant.submit(name, "checkpoint: {retention: {onJobDeletion: Keep}}", "wait=ever");
    first.driver();

    tenant.kubectl.run("delete", "sparkjob", name);
    ClusterJob job = tenant.submit(name, spec, "echo=" + text, "env=TEXT", "checkpoint", "thread");

    assertThat(job.succeeds().path("attempt").asInt()).isEqualTo(1);
    String hex = HexFormat.of().formatHex(text.getBytes(UTF_8));
    assertThat(job.log()).contains("echo " + hex, "env " + hex, "sum 140");
    ClusterJob.eventually("the sidecar to end")
        .until(
            () ->
                !tenant
                    .kubectl
                    .get("pod", job.driver())
                    .at("/status/phase")
                    .asText()
                    .equals("Running"));
    assertThat(tenant.kubectl.run("get", "pods", "--selector=team=blue", "-o", "name"))
        .contains(job.driver());
  }
}

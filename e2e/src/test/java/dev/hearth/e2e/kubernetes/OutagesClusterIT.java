package dev.hearth.e2e.kubernetes;

import static dev.hearth.e2e.kubernetes.Tenant.ALONE;
import static dev.hearth.e2e.kubernetes.Tenant.PAUSED;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What happens to the operator itself, and to what it depends on. */
@ExtendWith(OnCluster.class)
class OutagesClusterIT {

  @Test
  void anOperatorThatReturnsLearnsHowDriversEndedAndReadsEveryJob(Tenant tenant) {
    ClusterJob succeeds = tenant.submit("succeeds", ALONE + "backoffLimit: 2", "wait=end");
    ClusterJob evicted = tenant.submit("evicted", ALONE, "wait=end");
    ClusterJob deleted =
        tenant.submit(
            "deleted",
            ALONE
                + "checkpoint: {retention: {onJobDeletion: Keep}}\ndriver: {%s}".formatted(PAUSED));
    submitDeep(tenant, "watched", 1100);
    succeeds.waitsAt("end");
    evicted.waitsAt("end");
    deleted.driver();
    assertRefused(tenant, "watched");

    tenant.hearth.withoutOperator(
        () -> {
          submitDeep(tenant, "listed", 5000);
          evict(tenant, evicted.driver());
          deleted.delete();
          succeeds.open("end");
          awaitPodPhase(succeeds, "Succeeded");
          tenant.kubectl.run("delete", "pod", succeeds.driver(), "--wait=false");
          awaitPodPhase(evicted, "Failed");
        });

    assertThat(succeeds.succeeds().path("attempt").asInt()).isEqualTo(1);
    evicted.until("/attempt", 2);
    assertThat(evicted.events("DriverEvicted")).hasSize(1);
    assertRefused(tenant, "listed");
    ClusterJob.eventually("the old drivers to go")
        .until(() -> tenant.kubectl.get("pods").path("items").size() == 1);
  }

  @Test
  void aRequestThatKubernetesRefusesIsNotBlamedOnTheStore(Tenant tenant) {
    ClusterJob job;
    String role = Installation.NAMESPACE + "-hearth-jobs";
    String rules = tenant.kubectl.get("clusterrole", role).path("rules").toString();
    Consumer<String> setRules =
        json -> tenant.kubectl.run("patch", "clusterrole", role, "-p", "{\"rules\": " + json + "}");
    try {
      setRules.accept(rules.replace("persistentvolumeclaims", "nothing"));
      job = tenant.submit("job", "checkpoint: {storage: {volume: {claimName: none}}}");

      assertThat(job.shows("ApiRequestFailed"))
          .contains("cannot get resource \"persistentvolumeclaims\"")
          .doesNotContain("Exception");
    } finally {
      setRules.accept(rules);
    }
    job.shows("VolumeClaimNotFound");
  }

  @Test
  @Tag("long")
  void anUninstallLeavesNoPodHeld(Tenant tenant) {
    ClusterJob job = tenant.submit("job", ALONE, "wait=end");
    job.waitsAt("end");
    assertThat(job.pods("driver").get(0).at("/metadata/finalizers")).hasSize(1);
    try {
      tenant
          .hearth
          .cluster
          .helm("uninstall", "hearth", "--namespace", Installation.NAMESPACE, "--wait")
          .orThrow();

      tenant.kubectl.run("delete", "pod", job.driver(), "--timeout=60s");
      assertThat(tenant.kubectl.run("get", "clusterroles,clusterrolebindings", "-o", "name"))
          .doesNotContain("hearth");
    } finally {
      tenant.hearth.configure();
    }
  }

  @Test
  @Tag("long")
  void aWatchedNamespaceCanBeDeleted(Tenant tenant) {
    Installation hearth = tenant.hearth;
    try (Tenant other = new Tenant(hearth);
        Bucket bucket = new Bucket(hearth)) {
      hearth.configure("watchNamespaces={" + tenant.name + "," + other.name + "}");
      ClusterJob running = tenant.submit("running", ALONE, "folder", "wait=end");
      ClusterJob unheld = tenant.submit("unheld", ALONE, "wait=end");
      ClusterJob failed = tenant.submit("failed", ALONE, "folder", "throw=no");
      running.waitsAt("end");
      unheld.waitsAt("end");
      failed.checkpointsAre("Kept");
      bucket.put(Bucket.folder(running) + "/part");
      bucket.put(Bucket.folder(failed) + "/part");

      tenant.kubectl.run("delete", "namespace", tenant.name, "--timeout=90s");

      ClusterJob.eventually("an empty folder")
          .until(() -> bucket.objects(tenant.name + "/").isEmpty());
      other.submit("before", "suspend: true").until("/phase", "Suspended");
      assertThat(
              hearth
                  .kubectl
                  .get("pod", hearth.leader())
                  .at("/status/containerStatuses/0/restartCount")
                  .asInt())
          .isZero();
      hearth.withoutOperator(() -> {});
      other.submit("after", "suspend: true").until("/phase", "Suspended");
    } finally {
      hearth.configure();
    }
  }

  @Test
  @Tag("long")
  void anUpgradeLeavesAnAttemptItsImageAndADeadDefaultStoreHoldsUpOnlyItsUsers(Tenant tenant) {
    Installation hearth = tenant.hearth;
    ClusterJob old = tenant.submit("old", "{driver: {%1$s}, executors: {%1$s}}".formatted(PAUSED));
    old.until("/executors/running", 1);
    String newer =
        hearth.cluster.load(
            Installation.ROOT.resolve("runtime-image/target/jib-image.tar"), "hearth/spark:newer");
    try {
      hearth.configure(
          "jobs.image=" + newer,
          "checkpoint.storage.s3.endpoint=http://absent.hearth.svc:8333",
          "checkpoint.storage.s3.bucket=checkpoints",
          "checkpoint.storage.s3.credentialsSecret=hearth-s3");
      ClusterJob plain = tenant.submit("plain", "", "cache=8");
      ClusterJob resumes = tenant.submit("resumes", "checkpoint: {resume: true}");
      old.edit("{executors: {count: 2}}");

      old.until("/executors/running", 2);
      assertThat(old.pods("executor"))
          .allMatch(pod -> pod.at("/spec/containers/0/image").asText().equals(hearth.sparkImage));
      resumes.shows("EndpointUnreachable");
      plain.succeeds();
      plain.checkpointsAre("Deleted");
      assertThat(plain.events("CheckpointsDeleted")).isEmpty();
      assertThat(plain.events("CheckpointsLeftBehind")).isEmpty();
      assertThat(plain.pods("driver").get(0).at("/spec/nodeSelector/kubernetes.io~1arch").asText())
          .isEqualTo("amd64");
      tenant.kubectl.run("delete", "sparkjob", "resumes");
    } finally {
      hearth.configure();
    }
  }

  private static void submitDeep(Tenant tenant, String name, int depth) {
    tenant.kubectl.create(
        """
        {"apiVersion": "hearth.dev/v1", "kind": "SparkJob", "metadata": {"name": "%s"},
         "spec": {"application": {"file": "/a.jar"}, "sparkConf": {"deep": %s}}}"""
            .formatted(name, "[".repeat(depth) + "]".repeat(depth)));
  }

  private static void assertRefused(Tenant tenant, String name) {
    ClusterJob.eventually(name + " to be refused")
        .untilAsserted(
            () ->
                assertThat(
                        tenant.kubectl.run(
                            "get",
                            "sparkjob",
                            name,
                            "-o",
                            "jsonpath={.status.reason} {.status.message}"))
                    .startsWith("InvalidSpec sparkConf: is nested more than 100 levels deep"));
  }

  private static void evict(Tenant tenant, String pod) {
    String node = tenant.kubectl.get("pod", pod).at("/spec/nodeName").asText();
    try {
      // It gives up waiting for the pod to go, which is the point.
      tenant.kubectl.attempt(
          "drain",
          node,
          "--pod-selector=hearth.dev/job=evicted",
          "--delete-emptydir-data",
          "--timeout=3s");
    } finally {
      tenant.kubectl.run("uncordon", node);
    }
  }

  private static void awaitPodPhase(ClusterJob job, String phase) {
    ClusterJob.eventually("the pod to be " + phase)
        .until(() -> job.pods("driver").get(0).at("/status/phase").asText().equals(phase));
  }
}

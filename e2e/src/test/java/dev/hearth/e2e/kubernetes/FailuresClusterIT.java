package dev.hearth.e2e.kubernetes;

import static dev.hearth.e2e.kubernetes.Tenant.PAUSED;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@ExtendWith(OnCluster.class)
class FailuresClusterIT {

  @Test
  @Tag("long")
  void aJobThatCannotStartSaysWhyAndDoesNotWaitForEver(Tenant tenant) {
    ClusterJob image = tenant.submit("image", "image: " + tenant.hearth.sparkImage + "-missing");
    ClusterJob huge =
        tenant.submit("huge", "{driver: {memory: 4000Gi}, executors: {memory: 4000Gi}}");
    ClusterJob refused =
        tenant.submit("refused", "driver: {podTemplate: {spec: {hostNetwork: true}}}");
    ClusterJob misspelt =
        tenant.submit("misspelt", "driver: {podTemplate: {spec: {nodeSelecter: {a: b}}}}");
    ClusterJob variable = tenant.submit("variable", "envFrom: [{secretRef: {name: absent}}]");
    ClusterJob invalid = tenant.submit("invalid", "executors: {maxMemory: 512m}");
    ClusterJob unreachable =
        tenant.submit("unreachable", "{driver: {%1$s}, executors: {%1$s}}".formatted(PAUSED));
    ClusterJob alone =
        tenant.submit(
            "alone", "{startDeadlineSeconds: 40, executors: {%s}}".formatted(PAUSED), "checkpoint");

    assertThat(image.shows("ImagePullFailed")).contains("-missing cannot be pulled");
    assertThat(huge.shows("Unschedulable")).contains("memory 4000Gi", "Lower driver.memory");
    assertThat(refused.shows("PodRefused")).contains("violates PodSecurity");
    assertThat(misspelt.shows("PodRefused")).contains("nodeSelecter");
    assertThat(variable.shows("ContainerConfigError")).contains("secret \"absent\" not found");
    assertThat(invalid.shows("InvalidSpec"))
        .contains("executors.maxMemory", "the smallest that works is 1Gi");
    assertThat(alone.shows("ExecutorsNotConnected")).contains("none has reached the driver");
    assertThat(unreachable.shows("DriverUnreachable")).contains("does not answer");

    huge.edit("{startDeadlineSeconds: 1}");
    assertThat(huge.failsWith("StartDeadlineExceeded")).contains("Unschedulable");
    assertThat(alone.failsWith("StartDeadlineExceeded")).contains("ExecutorsNotConnected");
    ClusterJob.eventually("the pods to go")
        .until(() -> huge.pods("driver").isEmpty() && huge.pods("executor").isEmpty());
  }

  @Test
  void aQuotaHoldsAJobBackUntilItIsLifted(Tenant tenant) {
    tenant.kubectl.run("create", "quota", "small", "--hard=limits.memory=100Mi");
    ClusterJob.eventually("the quota")
        .until(() -> tenant.kubectl.get("quota", "small").at("/status").has("used"));
    ClusterJob job = tenant.submit("job", "");

    assertThat(job.shows("QuotaExceeded")).contains("limits.memory");
    tenant.kubectl.run("delete", "quota", "small");
    assertThat(job.succeeds().path("attempt").asInt()).isEqualTo(1);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      FileNotFound            | application: {file: /no/such.jar}                        | echo                 | /no/such.jar does not exist
      MainClassNotFound       | application: {mainClass: com.example.Nope}               | echo                 | application.mainClass
      JobException            | {}                                                       | throw=out of cheese  | IllegalStateException: out of cheese
      StackOverflow           | {}                                                       | lineage              | checkpoint()
      DriverHeapExhausted     | {}                                                       | driver-heap=900      | Set driver.memory to
      DriverKilledForMemory   | driver: {javaOptions: ['-XX:MaxDirectMemorySize=4g']}    | driver-native=1500   | Set driver.overhead to
      ExecutorHeapExhausted   | sparkConf: {spark.task.maxFailures: 1}                   | executor-heap=900    | Set executors.memory to
      ExecutorFailed          | executors: {javaOptions: ['-XX:+NoSuchOption']}          | wait=ever            | Unrecognized VM option
      """)
  void aFailureHasItsReasonAndRemedy(
      String reason, String spec, String step, String message, Tenant tenant) {
    ClusterJob job = tenant.submit("job", spec, step);

    JsonNode status = job.until("/phase", "Failed");

    assertThat(status.path("reason").asText()).isEqualTo(reason);
    assertThat(status.path("message").asText()).contains(message);
    assertThat(job.condition("Failed").path("status").asText()).isEqualTo("True");
    ClusterJob.eventually("the event").until(() -> !job.events(reason).isEmpty());
  }

  @Test
  @Tag("long")
  void aFullScratchVolumeIsToldFromOtherEvictions(Tenant tenant) {
    ClusterJob job =
        tenant.submit(
            "job",
            "{driver: {disk: 64Mi}, executors: {%s}}".formatted(PAUSED),
            "disk=100",
            "wait=ever");

    assertThat(job.failsWith("DriverDiskFull")).contains("Set driver.disk to 128Mi");
  }

  @Test
  @Tag("long")
  void aJobThatIsKilledForMemorySucceedsByGrowing(Tenant tenant) {
    ClusterJob job =
        tenant.submit(
            "job",
            """
        driver: {maxMemory: 2Gi}
        executors: {maxMemory: 3Gi, javaOptions: ['-XX:MaxDirectMemorySize=4g']}
        """,
            "driver-heap=800",
            "executor-native=900");

    JsonNode status = job.succeeds();

    assertThat(status.path("attempt").asInt()).isEqualTo(2);
    assertThat(status.at("/memory/driver/heap").asText()).isEqualTo("1280Mi");
    assertThat(status.at("/memory/executor/heap").asText()).isEqualTo("640Mi");
    assertThat(ClusterJob.bytes(status.at("/memory/executor/overhead"))).isGreaterThan(384L << 20);
    assertThat(job.events("ExecutorKilledForMemory")).isNotEmpty();
    assertThat(status.path("advice").toString()).contains("The driver grew", "The executors grew");
  }
}

package dev.hearth.operator.kubernetes.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.operator.Jobs;
import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.plan.Planner;
import dev.hearth.protocol.Env;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.Quantity;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JobResourcesTest {

  @ParameterizedTest
  @ValueSource(ints = {1, 33, 34, 62, 63, 126})
  void anyJobNameMakesValidNames(int pairs) {
    Plan plan = Planner.plan(Jobs.named("9.".repeat(pairs) + "x", ""), Jobs.DEFAULTS);
    JobResources resources = new JobResources(plan, JobResources.DEFAULT_SECURITY);

    for (HasMetadata object :
        List.of(resources.service(1000), resources.executor(1000, 99_999, Set.of()))) {
      assertThat(object.getMetadata().getName()).matches("[a-z]([-a-z0-9]{0,61}[a-z0-9])?");
      assertThat(object.getMetadata().getLabels().values())
          .allMatch(value -> value.matches("[a-z0-9]([-.a-z0-9]{0,61}[a-z0-9])?"));
    }
  }

  @Test
  void aTemplateMergesByKubernetesKeys() {
    Pod pod =
        executor(
            """
        env: [{name: A, value: one}, {name: B, value: two}],
        executors: {podTemplate: {metadata: {labels: {team: blue}}, spec: {nodeSelector: {disk: ssd}, containers: [
          {name: helper, image: busybox},
          {name: spark, env: [{name: A, valueFrom: {fieldRef: {fieldPath: spec.nodeName}}}], resources: {limits: {cpu: 2}}}]}}}""");

    assertThat(pod.getMetadata().getLabels()).containsKeys("team", Labels.JOB_UID);
    assertThat(pod.getSpec().getNodeSelector()).containsEntry("disk", "ssd");
    assertThat(pod.getSpec().getContainers())
        .extracting(Container::getName)
        .containsExactly("spark", "helper");
    Container spark = pod.getSpec().getContainers().get(0);
    assertThat(spark.getResources().getLimits())
        .isEqualTo(Map.of("cpu", new Quantity("2"), "memory", new Quantity("2Gi")));
    assertThat(spark.getEnv())
        .contains(new EnvVar("B", "two", null))
        .filteredOn(variable -> variable.getName().equals("A"))
        .singleElement()
        .matches(variable -> variable.getValue() == null);
  }

  @Test
  void onlyAUsersImageIsLentARuntimeAndItsScriptsArriveAsWritten() {
    PodSpec hearths = executor("").getSpec();
    PodSpec users = executor("image: mine, executors: {javaOptions: ['-Da=$(B)']}").getSpec();

    assertThat(hearths.getInitContainers()).isEmpty();
    assertThat(hearths.getContainers().get(0).getCommand()).startsWith("java");
    assertThat(users.getContainers().get(0).getCommand())
        .startsWith("/opt/hearth-runtime/system/ld.so")
        .containsSequence("/opt/hearth-runtime/java.sh", "@/opt/hearth-runtime/jvm.options")
        .containsOnlyOnce("-Da=$$(B)");
    assertThat(users.getInitContainers().get(0).getCommand())
        .map(word -> word.replace("$$", "$"))
        .isEqualTo(LentRuntime.DELIVERY)
        .anyMatch(word -> word.contains("exec java \"$@\""));
  }

  @Test
  void aPreparedImageStartsFromItsOwnFolder() {
    PodSpec pod = executor("image: mine, imagePrepared: true").getSpec();

    assertThat(pod.getInitContainers()).isEmpty();
    assertThat(pod.getContainers().get(0).getCommand())
        .startsWith("bash", "--posix", "-c")
        .containsSequence("/opt/hearth-prepared/java.sh", "@/opt/hearth-prepared/jvm.options")
        .contains("-javaagent:/opt/hearth-prepared/hearth-runtime.jar");
  }

  @Test
  void levelsBringWhatTheyNeed() {
    PodSpec plain = executor("").getSpec();
    PodSpec demanding = executor("persistence: {level: DISK_ONLY_2}").getSpec();

    assertThat(plain.getAffinity()).isNull();
    assertThat(plain.getContainers().get(0).getResources().getRequests())
        .doesNotContainKey("ephemeral-storage");
    assertThat(demanding.getAffinity().getPodAntiAffinity()).isNotNull();
    assertThat(demanding.getContainers().get(0).getResources().getRequests())
        .containsEntry("ephemeral-storage", new Quantity("8Gi"));
    assertThat(demanding.getVolumes().get(0).getEmptyDir().getSizeLimit())
        .isEqualTo(new Quantity("8Gi"));
  }

  @ParameterizedTest
  @CsvSource({
    "https://s3.example.com, true",
    "https://S3.example.com, true",
    "https://s3.example.com.other.net, false",
    "http://s3.example.com, false",
    "http://minio:9000, true",
    "http://minio:90001, false"
  })
  void theOperatorCallsOnlyAllowedEndpoints(String endpoint, boolean allowed) {
    OperatorSettings settings =
        new OperatorSettings(
            "image",
            null,
            null,
            null,
            null,
            null,
            List.of("https://*.example.com", "http://minio:9000/"),
            null,
            null,
            null,
            null,
            null,
            null);
    assertThat(settings.allows(endpoint)).isEqualTo(allowed);
  }

  private static Pod executor(String spec) {
    return new JobResources(Jobs.plan(spec), JobResources.DEFAULT_SECURITY)
        .executor(1, 1, Set.of(Env.TOKEN));
  }
}

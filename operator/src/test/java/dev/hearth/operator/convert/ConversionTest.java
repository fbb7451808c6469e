package dev.hearth.operator.convert;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.api.ExecutorGroup;
import dev.hearth.operator.Jobs;
import dev.hearth.operator.manifest.Formats;
import dev.hearth.operator.manifest.Manifest;
import dev.hearth.operator.manifest.ManifestException;
import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.plan.Planner;
import dev.hearth.protocol.Launch;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ConversionTest {

  @Test
  void carriesAKubeflowApplicationOver() throws Exception {
    Conversion conversion =
        convert(
            """
        apiVersion: sparkoperator.k8s.io/v1beta2
        kind: SparkApplication
        metadata: {name: report, namespace: team, uid: abc}
        spec:
          type: Scala
          mode: cluster
          sparkVersion: 3.5.1
          image: company/spark:1
          imagePullSecrets: [pull]
          mainClass: a.Report
          mainApplicationFile: local:///jobs/report.jar
          arguments: ["007", "a b"]
          deps: {packages: ["g:a:1"], archives: [/x.zip], excludePackages: ["g:b"]}
          hadoopConf: {fs.s3a.endpoint: store}
          sparkConf: {spark.sql.shuffle.partitions: "8", spark.kubernetes.namespace: team, spark.executorEnv.MODE: fast}
          restartPolicy: {type: OnFailure, onFailureRetries: 2, onFailureRetryInterval: 10}
          volumes: [{name: data, emptyDir: {}}]
          driver: {cores: 1, memory: 1024, serviceAccount: spark, javaOptions: '-Da="b c" --add-opens java.base/a=ALL-UNNAMED'}
          executor:
            instances: 3
            cores: 4
            coreRequest: 1500m
            memory: 4g
            memoryOverhead: 1g
            labels: {team: blue}
            volumeMounts: [{name: data, mountPath: /data}]
            gpu: {name: vendor/gpu, quantity: 1}
        """);
    Plan plan = plan(conversion);

    assertThat(plan.code().program())
        .isEqualTo(new Launch.Program("/jobs/report.jar", "a.Report", List.of("007", "a b")));
    assertThat(plan.sparkConf())
        .containsAllEntriesOf(
            Map.of(
                "spark.driver.memory",
                "1024m",
                "spark.executor.memory",
                "4096m",
                "spark.executor.memoryOverhead",
                "1024m",
                "spark.executor.cores",
                "4",
                "spark.executor.instances",
                "3",
                "spark.hadoop.fs.s3a.endpoint",
                "store",
                "spark.jars.packages",
                "g:a:1",
                "spark.sql.shuffle.partitions",
                "8"));
    assertThat(plan.sparkConf()).containsEntry("spark.archives", "/x.zip");
    assertThat(plan.executor().cpu()).isEqualTo("1500m");
    assertThat(plan.spec().retries()).isEqualTo(2);
    assertThat(plan.spec().driver().javaOptions())
        .containsExactly("-Da=b c", "--add-opens=java.base/a=ALL-UNNAMED");
    assertThat(plan.spec().driver().podTemplate()).isNull();
    assertThat(plan.spec().executors().podTemplate().toString())
        .contains(
            "\"team\":\"blue\"", "\"mountPath\":\"/data\"", "\"emptyDir\"", "\"name\":\"MODE\"");
    assertThat(conversion.dropped())
        .containsExactlyInAnyOrder(
            "spec.deps.excludePackages",
            "spec.sparkConf.spark.kubernetes.namespace",
            "spec.restartPolicy.onFailureRetryInterval",
            "spec.executor.gpu.name",
            "spec.executor.gpu.quantity");
    assertThat(conversion.notes()).noneMatch(note -> note.contains("Spark 3.5.1"));
  }

  @Test
  void aSparkThatIsTooOldIsNamed() throws Exception {
    Conversion conversion =
        convert(
            """
            apiVersion: sparkoperator.k8s.io/v1beta2
            kind: SparkApplication
            metadata: {name: old}
            spec: {sparkVersion: 3.4.1, mainApplicationFile: "local:///app.jar"}
            """);

    assertThat(conversion.notes()).anyMatch(note -> note.contains("Spark 3.4.1"));
  }

  @Test
  void carriesAnApacheApplicationOver() throws Exception {
    Conversion conversion =
        convert(
            """
        apiVersion: spark.apache.org/v1
        kind: SparkApplication
        metadata: {name: report}
        spec:
          pyFiles: local:///jobs/report.py,local:///jobs/helpers.zip
          driverArgs: [today]
          runtimeVersions: {sparkVersion: 4.0.0}
          applicationTolerations: {resourceRetainPolicy: OnFailure, ttlAfterStopMillis: 60000, restartConfig: {restartPolicy: OnFailure}}
          executorSpec: {podTemplateSpec: {spec: {containers: [{name: main, env: [{name: A, value: b}]}]}}}
          sparkConf:
            spark.kubernetes.container.image: company/spark:4
            spark.dynamicAllocation.enabled: "true"
            spark.dynamicAllocation.maxExecutors: "3"
            spark.executor.instances: "2"
            spark.serializer: org.apache.spark.serializer.KryoSerializer
        """);
    Plan plan = plan(conversion);

    assertThat(plan.code().paths()).containsExactly("/jobs/report.py", "/jobs/helpers.zip");
    assertThat(plan.images().spark()).isEqualTo("company/spark:4");
    assertThat(plan.spec().executors().autoscale()).isEqualTo(new ExecutorGroup.Autoscale(0, 3));
    assertThat(plan.spec().ttlSecondsAfterFinished()).isEqualTo(60);
    assertThat(plan.spec().retries()).isEqualTo(3);
    assertThat(conversion.dropped())
        .containsExactly("spec.applicationTolerations.resourceRetainPolicy");
    assertThat(conversion.notes()).isEmpty();
  }

  private static Conversion convert(String yaml) throws IOException {
    return Conversion.of(Formats.YAML.readTree(yaml)).orElseThrow();
  }

  private static Plan plan(Conversion conversion) throws IOException, ManifestException {
    return Planner.plan(
        Manifest.parse("job", Formats.YAML.writeValueAsBytes(conversion.job()), Path.of("/")).job(),
        Jobs.DEFAULTS);
  }
}

package dev.hearth.e2e.kubernetes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(OnCluster.class)
class OwnJobClusterIT {

  private static final String PROGRAM =
      """
      import os, time
      from pyspark.sql import SparkSession, functions

      spark = SparkSession.builder.getOrCreate()
      print("spark", spark.version)
      double = functions.udf(lambda n: 2 * n, "long")
      doubled = spark.range(0, 1000, 1, 2).select(double("id").alias("n")).checkpoint()
      print("waiting for end", flush=True)
      while not os.path.exists("/tmp/end"):
          time.sleep(0.1)
      print("sum", doubled.groupBy().sum().first()[0])
      """;

  @Test
  @Tag("long")
  void anInlinePySparkJobResumesAfterItsDriverIsDeleted(Tenant tenant) {
    JsonNode status = resumes(tenant, submitPython(tenant, tenant.hearth.sparkImage));

    assertThat(status.at("/memory/executor/python").asText()).isEqualTo("307Mi");
  }

  @Test
  void aPySparkJobInAPlainSpark35ImageWithJava11ResumesFromS3OnALentJvm(Tenant tenant) {
    String image =
        tenant.hearth.cluster.load(
            Installation.ROOT.resolve("e2e/plain-spark/target/jib-image.tar"),
            "hearth/plain-spark:test");
    try (Bucket bucket = new Bucket(tenant.hearth)) {
      ClusterJob job = submitPython(tenant, image);
      job.waitsAt("end");
      assertThat(bucket.objects(Bucket.folder(job) + "/"))
          .filteredOn(name -> name.endsWith(".lz4"))
          .hasSize(2);

      JsonNode status = resumes(tenant, job);

      assertThat(job.log()).contains("spark 3.5.");
      assertThat(status.path("advice").toString())
          .contains("The image has Java 11.", "lent by Hearth's image");
    }
  }

  /** The template's init container stands in for the line of a Dockerfile. */
  @Test
  void aPreparedImageIsLentNothingAndAnotherIsToldApart(Tenant tenant) {
    String prepared =
        """
        driver:
          podTemplate:
            spec:
              volumes: [{name: prepared, emptyDir: {}}]
              initContainers:
                - name: prepare
                  image: %s
                  command: [java, "-XX:TieredStopAtLevel=1", -Dtraining.skip=true, -jar, /opt/hearth/hearth-prepare.jar]
                  securityContext: {allowPrivilegeEscalation: false, capabilities: {drop: [ALL]}}
                  volumeMounts: [{name: prepared, mountPath: /opt/hearth-prepared}]
              containers:
                - name: spark
                  volumeMounts: [{name: prepared, mountPath: /opt/hearth-prepared}]
        """
            .formatted(tenant.hearth.sparkImage);
    String spec = Tenant.ALONE + "imagePrepared: true\nenv: [{name: a.b, value: $HOME}]\n";
    ClusterJob unprepared = tenant.submit("unprepared", spec, "echo");
    ClusterJob job =
        tenant.submit(
            "job", spec + prepared, "property=hearth.prepared.spark", "env=a.b", "checkpoint");

    assertThat(job.succeeds().at("/checkpoints/written").asInt()).isEqualTo(1);
    assertThat(job.pods("driver").get(0).at("/spec/initContainers")).hasSize(1);
    assertThat(job.log())
        .contains(
            "property /opt/hearth", "env " + HexFormat.of().formatHex("$HOME".getBytes(UTF_8)));
    assertThat(unprepared.failsWith("DriverFailed")).contains("or remove imagePrepared");
  }

  @Test
  void policiesHoldInAnImageThatKeepsItsOwnJava(Tenant tenant) {
    String image =
        tenant.hearth.cluster.load(
            Installation.ROOT.resolve("runtime-image/target/jib-image.tar"), "hearth/spark:own");
    try (Bucket bucket = new Bucket(tenant.hearth)) {
      ClusterJob job =
          tenant.submit(
              "own",
              """
              {image: '%s', persistence: {level: DISK_ONLY}, checkpoint: {resume: true, retention: {onSuccess: Keep}},
               driver: {cpuLimit: 2}, executors: {cpuLimit: 2, podTemplate: {spec: {
                 volumes: [{name: spark-local-dir-1, emptyDir: {}}],
                 containers: [{name: spark, volumeMounts: [{name: spark-local-dir-1, mountPath: /fast}]}]}}}}"""
                  .formatted(image),
              "cache=8",
              "pass",
              "checkpoint",
              "wait=end");
      job.waitsAt("end");
      JsonNode executor = job.pods("executor").get(0);
      String executorName = executor.at("/metadata/name").asText();

      assertThat(List.of(job.pods("driver").get(0), executor))
          .map(pod -> pod.at("/spec/containers/0/resources/limits/cpu").asText())
          .containsExactly("2", "2");
      assertThat(
              tenant.kubectl.run(
                  "exec", executorName, "--container", "spark", "--", "ls", "-R", "/fast"))
          .contains("blockmgr-", "rdd_");

      job.open("end");
      JsonNode status = job.succeeds();

      assertThat(job.log())
          .contains("sum 140", "computed 8\n")
          .doesNotContainPattern("computed (9|1\\d)");
      assertThat(status.at("/cache/datasets/0/level").asText()).isEqualTo("DISK_ONLY");
      assertThat(ClusterJob.bytes(status.at("/cache/datasets/0/disk")))
          .isGreaterThanOrEqualTo(8L << 20);
      assertThat(status.path("advice").toString()).doesNotContain("lent by");
      assertThat(bucket.objects(Bucket.folder(job) + "/"))
          .filteredOn(name -> name.endsWith(".lz4"))
          .hasSize(8);
    }
  }

  private static ClusterJob submitPython(Tenant tenant, String image) {
    return tenant.submit(
        "python",
        "{application: {python: %s}, image: '%s', driver: {memory: 1536Mi}, executors: {memory: 1536Mi}, checkpoint: {resume: true}}"
            .formatted(TextNode.valueOf(PROGRAM), image));
  }

  private static JsonNode resumes(Tenant tenant, ClusterJob job) {
    job.waitsAt("end");
    tenant.kubectl.run("delete", "pod", job.driver());
    job.until("/attempt", 2);
    job.open("end");

    JsonNode status = job.succeeds();
    assertThat(job.log()).contains("sum 999000");
    assertThat(status.at("/checkpoints/restored").asInt()).isEqualTo(1);
    assertThat(status.at("/checkpoints/written").asInt()).isZero();
    return status;
  }
}

package dev.hearth.e2e.kubernetes;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@Tag("long")
@ExtendWith(OnCluster.class)
class PoolClusterIT {
  /** The computation fails in any executor that has the folder /forbidden. */
  private static final String SCORES =
      """
      def score(amount):
          assert not os.path.exists("/forbidden"), "a task of the computation has run"
          return 2 * amount
      scores = spark.read.parquet(sys.argv[1]).groupBy("shop").agg(F.sum(F.udf(score, "long")("id")).alias("score"))
      scores.cache()
      """;

  private static final String IMPORTS =
      """
      import os, sys, time
      from pyspark.sql import SparkSession, functions as F
      spark = SparkSession.builder.getOrCreate()
      """;
  private static final String FILLER =
      IMPORTS
          + "spark.range(0, 1000, 1, 2).selectExpr('id', 'id % 10 AS shop').write.parquet(sys.argv[1])\n"
          + SCORES
          + "print('shops', scores.count())\n";
  private static final String READER =
      IMPORTS
          + SCORES
          + """
          print("total", scores.groupBy().sum("score").first()[0])
          print("waiting for again", flush=True)
          while not os.path.exists("/tmp/again"):
              time.sleep(0.1)
          print("best", scores.groupBy().max("score").first()[0])
          """;

  @Test
  void twoProgramsShareADatasetThroughS3(Tenant tenant) {
    tenant.workingKeys("pool-keys");
    String pool =
        "persistence: {pool: {storage: {s3: {endpoint: 'http://hearth-s3.hearth.svc:8333', bucket: checkpoints, prefix: pool-of-%s, credentialsSecret: pool-keys}}}}"
            .formatted(tenant.name);

    ClusterJob reader = share(tenant, "s3a://checkpoints/output-of-" + tenant.name, pool);

    try (Bucket bucket = new Bucket(tenant.hearth)) {
      assertThat(bucket.objects(Bucket.folder(reader))).isEmpty();
      assertThat(bucket.objects("pool-of-" + tenant.name))
          .anyMatch(name -> name.endsWith("uses.json"));
    }
  }

  @Test
  void andThroughTheChartsPoolInTheirNamespacesFolder(Tenant tenant) {
    try (Bucket bucket = new Bucket(tenant.hearth)) {
      String store = "pool.storage.s3.";
      tenant.hearth.configure(
          store + "endpoint=http://hearth-s3.hearth.svc:8333",
          store + "bucket=checkpoints",
          store + "credentialsSecret=hearth-s3");

      share(tenant, "s3a://checkpoints/output-of-" + tenant.name);

      assertThat(bucket.objects(tenant.name + "/"))
          .isNotEmpty()
          .allMatch(name -> name.startsWith(tenant.name + "/hearth-pool/"));
    } finally {
      tenant.hearth.configure();
    }
  }

  @Test
  void andThroughAlluxioWhichHoldsTheirCheckpointsToo(Tenant tenant) {
    AlluxioServer alluxio = new AlluxioServer(tenant);

    share(
        tenant,
        alluxio.root + "/orders",
        alluxio.spec,
        "persistence: {pool: {storage: {uri: '%s/pool'}}}".formatted(alluxio.root),
        "checkpoint: {resume: true, storage: {uri: '%s/jobs'}}".formatted(alluxio.root));

    assertThat(alluxio.ask("api/v1/master/webui_browse?path=/pool/hearth-pool").path("fileInfos"))
        .hasSize(1);
    assertThat(
            alluxio.ask("api/v1/master/webui_browse?path=/jobs/" + tenant.name).path("fileInfos"))
        .isEmpty();
  }

  /** One program fills the pool. Another reads it, before and after it loses its only executor. */
  private static ClusterJob share(Tenant tenant, String input, String... specs) {
    JsonNode stored = submit(tenant, "filler", FILLER, input, List.of(specs)).succeeds();
    assertThat(stored.at("/cache/datasets/0/pool/stored").asBoolean())
        .as("%s", stored.path("advice"))
        .isTrue();

    List<String> forbidding = new ArrayList<>(List.of(specs));
    forbidding.add(
        "executors: {podTemplate: {spec: {volumes: [{name: forbidden, emptyDir: {}}], containers: [{name: spark, volumeMounts: [{name: forbidden, mountPath: /forbidden}]}]}}}");
    ClusterJob reader = submit(tenant, "reader", READER, input, forbidding);
    reader.waitsAt("again");
    tenant.kubectl.run(
        "delete",
        "pod",
        reader.pods("executor").get(0).at("/metadata/name").asText(),
        "--grace-period=1");
    reader.until(
        "lost partitions", status -> status.at("/cache/datasets/0/lostPartitions").asInt() > 0);
    reader.open("again");

    JsonNode dataset = reader.succeeds().at("/cache/datasets/0");
    assertThat(reader.log()).contains("total 999000", "best 100800");
    assertThat(dataset.at("/pool/hits").asInt()).isEqualTo(1);
    assertThat(dataset.path("recomputedPartitions").asInt()).isZero();
    reader.checkpointsAre("Deleted");
    return reader;
  }

  private static ClusterJob submit(
      Tenant tenant, String name, String code, String input, List<String> specs) {
    JsonNode spec =
        ClusterJob.parse(
            """
            application: {python: %s}
            image: '%s'
            driver: {memory: 1536Mi}
            executors: {memory: 1536Mi}
            sparkConf: {spark.sql.shuffle.partitions: 2, spark.decommission.enabled: false}
            persistence: {rules: [{callSite: 'main.py:*', pool: true}]}
            """
                .formatted(TextNode.valueOf(code), tenant.hearth.sparkImage));
    specs.forEach(more -> ClusterJob.merged(spec, more));
    return tenant.submit(name, spec.toString(), input);
  }
}

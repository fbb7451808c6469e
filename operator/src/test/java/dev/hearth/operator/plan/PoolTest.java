package dev.hearth.operator.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hearth.api.Persistence;
import dev.hearth.api.Storage;
import dev.hearth.operator.Jobs;
import dev.hearth.operator.kubernetes.model.JobResources;
import dev.hearth.operator.validation.JobValidator;
import dev.hearth.protocol.PoolPolicy;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PoolTest {
  private static final String RULE = "rules: [{name: a, pool: true}]";
  private static final Storage BUCKET =
      new Storage(
          new Storage.S3(null, "shared", null, null, null, "keys", null, Map.of()), null, null);
  private static final Defaults CHART =
      new Defaults(
          "image", "Always", BUCKET, "hearth", null, new Persistence.Pool(BUCKET, "1Gi", "1h"));

  private static Plan plan(String spec, Defaults defaults) {
    return JobValidator.forCluster(Jobs.job(spec), defaults).plan();
  }

  @Test
  void theChartsPoolHasAFolderForEachNamespace() {
    Plan plan = plan("persistence: {" + RULE + "}", CHART);

    PoolPolicy pool = plan.launch(1).persistence().pool();
    assertThat(pool.location())
        .isEqualTo("s3a://shared/" + plan.names().namespace() + "/hearth-pool");
    assertThat(List.of(pool.maxBytes(), pool.ttlSeconds())).containsExactly(1L << 30, 3600L);
    assertThat(plan.storeOnDemand()).isFalse();
  }

  @Test
  void aJobThatSharesNothingIsNotGivenThePool() {
    assertThat(plan("", CHART).pool()).isNull();
  }

  @ParameterizedTest
  @CsvSource({
    "own, file:///mnt/checkpoints/hearth-pool, 1",
    "other, file:///mnt/hearth-pool/hearth-pool, 2"
  })
  void aClaimIsMountedOnce(String claim, String location, int claims) {
    Plan plan =
        plan(
            "checkpoint: {storage: {volume: {claimName: own}}}, persistence: {pool: {storage: {volume: {claimName: %s}}}, %s}"
                .formatted(claim, RULE),
            CHART);

    assertThat(plan.launch(1).persistence().pool().location()).isEqualTo(location);
    assertThat(
            new JobResources(plan, JobResources.DEFAULT_SECURITY)
                .driver(1, Set.of())
                .getSpec()
                .getVolumes())
        .filteredOn(volume -> volume.getPersistentVolumeClaim() != null)
        .hasSize(claims);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          rules: [{name: a, pool: true}] | needs persistence.pool
          rules: [{name: a, pool: true}], pool: {storage: {uri: 'hdfs://a/b'}} | needs checkpoint.storage
          rules: [{name: a, pool: true, checkpoint: true}] | remove checkpoint
          rules: [{name: a, pool: true}], level: NONE | give the rule a level
          pool: {storage: {uri: 's3a://a/b'}} | use persistence.pool.storage.s3
          pool: {storage: {uri: 'hdfs://a/b'}, ttl: 0s} | persistence.pool.ttl
          pool: {storage: {uri: 'hdfs://a/b'}, maxSize: 0Gi} | persistence.pool.maxSize
          """)
  void whatCannotWorkIsRefusedWithItsRemedy(String persistence, String message) {
    assertThatThrownBy(
            () -> plan("persistence: {" + persistence + "}", Defaults.withoutStorage("image")))
        .isInstanceOf(InvalidSpecException.class)
        .hasMessageContaining(message);
  }
}

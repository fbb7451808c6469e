package dev.hearth.runtime.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.protocol.CheckpointPolicy;
import java.util.Map;
import org.junit.jupiter.api.Test;

class BucketSettingsTest {
  @Test
  void onlyTheCheckpointBucketsAreConfiguredAndTheManifestsOptionsWin() {
    Map<String, String> settings =
        BucketSettings.of(
            new CheckpointPolicy(
                "s3a://mine/job",
                new CheckpointPolicy.S3(
                    "http://minio:9000", "eu-west-1", true, Map.of("retry.limit", "9")),
                CheckpointPolicy.Mode.AS_CODED,
                false,
                true,
                "s3a://theirs/job",
                ""));

    assertThat(settings.keySet())
        .allMatch(key -> key.matches("fs\\.s3a\\.bucket\\.(mine|theirs)\\..*"));
    assertThat(settings)
        .containsEntry("fs.s3a.bucket.mine.retry.limit", "9")
        .containsEntry("fs.s3a.bucket.theirs.endpoint.region", "eu-west-1");
  }
}

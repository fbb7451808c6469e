package dev.hearth.e2e.guests;

import static org.assertj.core.api.Assertions.assertThat;

import com.example.jobs.CacheHabits;
import com.example.jobs.CheckpointWays;
import com.example.jobs.Hazards;
import dev.hearth.e2e.local.Job;
import dev.hearth.e2e.local.Run;
import dev.hearth.e2e.local.S3Server;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The policies on Spark 4.0, which reach it through the agent. */
class OldestSparkIT {
  private static final Path SPARK = Job.ROOT.resolve("e2e/plain-spark/target/spark");

  @TempDir Path folder;

  @Test
  void levelsAndSettingsAreGoverned() {
    Run run =
        Job.of(folder, CacheHabits.class, folder.resolve("own"))
            .onSpark(SPARK)
            .with("persistence.level", "MEMORY_ONLY_SER")
            .succeeds();

    assertThat(run.facts())
        .containsEntry("executor", "true 640")
        .containsEntry("local", "80 true true");
    assertThat(run.dataset("Dataset [id, double]").path("level").asText())
        .isEqualTo("MEMORY_ONLY_SER");
    assertThat(run.dataset("dropped").path("reads").asInt()).isEqualTo(2);
  }

  @Test
  void checkpointsAreComputedOnceAndGoToS3ThoughThisSparkHasNoS3Support() throws IOException {
    try (S3Server s3 = new S3Server(folder.resolve("s3")).start()) {
      Run run =
          s3.store(Job.of(folder, CheckpointWays.class))
              .onSpark(SPARK)
              .with("checkpoint.retention.onSuccess", "Keep")
              .succeeds();

      assertThat(run.facts())
          .containsEntry("rdd.rows", "100 100")
          .containsEntry("lazy.rows", "4950 100")
          .containsEntry("sorted.exchanges", "0");
      assertThat(s3.keys()).anyMatch(key -> key.endsWith(".lz4"));
    }
  }

  @Test
  void resumeChangesNoAnswer() throws IOException {
    Files.writeString(folder.resolve("same.txt"), "7\n");
    Files.writeString(folder.resolve("changed.txt"), "7\n");
    Run run =
        Job.of(folder, Hazards.class, folder)
            .onSpark(SPARK)
            .with("checkpoint.resume", true)
            .succeeds();

    assertThat(run.facts()).containsEntry("captured", "10").containsEntry("rowsOfChanged", "9");
    assertThat(run.status("checkpoints.restored")).as(run.notRestored()).isEqualTo("13");
  }
}

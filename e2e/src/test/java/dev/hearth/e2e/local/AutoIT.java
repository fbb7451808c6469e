package dev.hearth.e2e.local;

import static org.assertj.core.api.Assertions.assertThat;

import com.example.jobs.SharedPartition;
import com.example.jobs.Workloads;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AutoIT {
  @Test
  void eachDatasetGetsTheLevelThatItsMeasurementsCallFor(@TempDir Path folder) {
    Run run =
        Job.of(folder, Workloads.class, 2, "fits", "dearObjects", "costly", "unserializable")
            .with("executors.count", 2)
            .with("persistence.level", "AUTO")
            .succeeds();

    Map.of("fits", "MEMORY_ONLY", "dearObjects", "MEMORY_ONLY_SER", "costly", "MEMORY_AND_DISK")
        .forEach(
            (name, level) -> {
              assertThat(run.dataset(name).path("level").asText()).as(name).isEqualTo(level);
              assertThat(run.dataset(name).path("recomputedPartitions").asInt()).as(name).isZero();
            });
    assertThat(run.dataset("unserializable").path("level").asText()).isEqualTo("MEMORY_ONLY");
    assertThat(run.facts())
        .containsEntry("dearObjects.level", "Memory Serialized 1x Replicated")
        .containsEntry("unserializable.total", String.valueOf(2L * 16 * 640 * 65536));
  }

  @Test
  void aPartitionThatTwoTasksWantIsMeasuredAndComputedOnce(@TempDir Path folder) {
    Run run =
        Job.of(folder, SharedPartition.class)
            .withYaml("executors", "{count: 0, slots: 2}")
            .with("persistence.level", "AUTO")
            .succeeds();

    assertThat(run.facts()).containsEntry("rows", "8").containsEntry("computed", "4");
  }
}

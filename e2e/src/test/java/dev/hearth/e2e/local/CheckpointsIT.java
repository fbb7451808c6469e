package dev.hearth.e2e.local;

import static org.assertj.core.api.Assertions.assertThat;

import com.example.jobs.CheckpointWays;
import dev.hearth.e2e.spark.SparkUnderTest;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

class CheckpointsIT {
  @TempDir Path folder;

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void everyKindIsComputedOnceAndKeepsItsLayout() {
    // The JVMs fail if they cannot use the class-data archives, which only Hearth's Spark has.
    String share = SparkUnderTest.CURRENT.own() ? "[-Xshare:on]" : "[]";
    Run run =
        Job.of(folder, CheckpointWays.class, "large", "loop")
            .withYaml("driver.javaOptions", share)
            .withYaml("executors.javaOptions", share)
            .succeeds();

    assertThat(run.facts())
        .containsEntry("rdd.atCall", "0")
        .containsEntry("rdd.rows", "100 100")
        .containsEntry("rdd.lineage", "2")
        .containsEntry("rdd.shuffles", "false")
        .containsEntry("eager.atCall", "100")
        .containsEntry("eager.rows", "4950 100")
        .containsEntry("lazy.atCall", "0")
        .containsEntry("lazy.rows", "4950 100")
        .containsEntry("local.rows", "4950 100")
        .containsEntry("retried", "3725")
        .containsEntry("large", String.valueOf(1536L << 20))
        .containsEntry("grouped.atCall", "true")
        .containsEntry("selfJoin", "20")
        .containsEntry("grouped.exchanges", "0")
        .containsEntry("sorted.exchanges", "0")
        .containsEntry("sorted.sorts", "false")
        .containsEntry("sorted.rows", "100 100");
    assertThat(run.status("checkpoints.written")).isEqualTo("7");
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void theManifestCanMakeAllEagerAndLocalOnesDurable() {
    Run run =
        Job.of(folder, CheckpointWays.class)
            .withYaml("checkpoint", "{mode: Eager, local: Durable}")
            .succeeds();

    assertThat(run.facts())
        .containsEntry("rdd.atCall", "100")
        .containsEntry("lazy.atCall", "100")
        .containsEntry("local.rows", "4950 100");
    assertThat(run.status("checkpoints.written")).isEqualTo("7");
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void theManifestCanPutOffOnlyThoseWhoseRowsCannotChange() {
    Run run =
        Job.of(folder, CheckpointWays.class)
            .with("checkpoint.mode", "Lazy")
            .with("persistence.serializer", "Java")
            .succeeds();

    assertThat(run.facts())
        .containsEntry("eager.atCall", "100")
        .containsEntry("grouped.atCall", "false")
        .containsEntry("eager.rows", "4950 100");
  }
}

package dev.hearth.e2e.guests;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.e2e.local.Job;
import dev.hearth.e2e.local.Run;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

class ResumeHazardsIT {
  @TempDir Path folder;

  private Job job() {
    return Job.in(folder)
        .withYaml("driver", "{}")
        .withYaml("executors", "{count: 0, slots: 2}")
        .with("checkpoint.resume", true)
        .with("backoffLimit", 0);
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void theSecondAttemptGivesWhatOneRunCouldHave() {
    Job job =
        job()
            .with("application.file", Job.ROOT + "/e2e/src/test/resources/resume/hazards.py")
            .args(folder);
    Run failed = job.fails();
    assertThat(failed.status("message")).contains("an outage");

    Run resumed = job.with("executors.slots", 3).succeeds();

    assertThat(resumed.facts())
        .containsEntry("matches", "400")
        .containsEntry("overlap", "0")
        .containsEntry("total", "101")
        .containsEntry("unknown", "2")
        .containsEntry("unread", "7")
        .containsEntry("table", "(100, 5050)");
    assertThat(resumed.facts().get("now")).isGreaterThan(failed.facts().get("now"));
    assertThat(resumed.status("checkpoints.restored")).as(resumed.notRestored()).isEqualTo("3");
    assertThat(resumed.notRestored()).contains("row order", "task slots", "accumulator");
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void aJobThatNeedsAnInputWhichItHasOverwrittenStopsEvenIfItCatchesTheError() {
    Run run =
        job()
            .with("backoffLimit", 1)
            .with(
                "application.python",
                """
                import os
                from pyspark.sql import SparkSession
                spark = SparkSession.builder.getOrCreate()
                first = not os.path.exists("counter")
                if first: spark.range(1).write.parquet("counter")
                try: n = spark.read.parquet("counter").count()
                except Exception: n = 0
                spark.range(n + 1).write.mode("overwrite").parquet("counter")
                if first: raise RuntimeError("an outage")
                """)
            .fails();

    assertThat(run.status("attempt")).isEqualTo("2");
    assertThat(run.status("message")).contains("main.py:6", folder + "/counter", "overwrite");
  }
}

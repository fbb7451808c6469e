package dev.hearth.e2e.guests;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.e2e.local.Job;
import dev.hearth.e2e.local.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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
        .containsEntry("lines", "1")
        .containsEntry("unread", "7")
        .containsEntry("table", "(100, 5050)");
    assertThat(resumed.facts().get("now")).isEqualTo(failed.facts().get("now"));
    assertThat(resumed.status("checkpoints.restored")).as(resumed.notRestored()).isEqualTo("6");
    assertThat(resumed.notRestored()).contains("accumulator");
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void noWriteIsDoubledOrLeftStale() {
    Run run =
        job()
            .with("application.file", Job.ROOT + "/e2e/src/test/resources/resume/retries.py")
            .with("backoffLimit", 1)
            .succeeds();

    assertThat(run.status("attempt")).isEqualTo("2");
    assertThat(run.facts())
        .containsEntry("inserts", "['0', '1', '10', '11']")
        .containsEntry("days", "['2', '7']")
        .containsEntry("orders", "['5']")
        .containsEntry("prices", "['1.5']")
        .containsEntry("seen", "3")
        .containsEntry("staged", "['2']")
        .containsEntry("pooled", "['1', '2']");
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void aChangeInHadoopsOwnFilesCountsThoughTheJobIsTheSame() throws IOException {
    Path conf = Files.createDirectory(folder.resolve("conf"));
    Job job =
        job()
            .env("HADOOP_CONF_DIR", conf.toString())
            .args(folder.resolve("orc"))
            .with(
                "application.python",
                """
                import sys
                from pyspark.sql import SparkSession
                spark = SparkSession.builder.getOrCreate()
                spark.sql("SELECT 7 AS old").write.mode("ignore").orc(sys.argv[1])
                renamed = spark.read.schema("new int").orc(sys.argv[1])
                print("fact collected =", renamed.first()[0])
                print("fact checkpointed =", renamed.checkpoint().first()[0])
                raise RuntimeError("an outage")
                """);
    assertThat(job.fails().facts().values()).containsExactly("None", "None");

    Files.writeString(
        conf.resolve("core-site.xml"),
        """
        <configuration><property>
          <name>orc.force.positional.evolution</name><value>true</value>
        </property></configuration>
        """);
    Run second = job.fails();

    assertThat(second.facts().values()).containsExactly("7", "7");
    assertThat(second.notRestored()).contains("a setting of Hadoop");
  }

  @ParameterizedTest
  @Tag("long")
  @Execution(ExecutionMode.CONCURRENT)
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          repeated_ids     | may write the same random values
          repeated_noise   | may write the same random values
          repeated_sample  | may write the same random values
          handed_ids       | may write the same random values
          handed_sample    | may write the same random values
          create_or_append | has already written to
          anothers_table   | cannot tell how much of that write is there
          among_others     | cannot tell how much of that write is there
          bare_table_name  | cannot tell whether that is the same table
          """)
  void aRetryThatCouldDoHarmStops(String hazard, String message) {
    Run run =
        job()
            .with("application.file", Job.ROOT + "/e2e/src/test/resources/resume/harmful.py")
            .with("application.jars", List.of(Job.TEST_JAR.toString()))
            .args(hazard)
            .with("backoffLimit", 1)
            .fails();

    assertThat(run.status("attempt")).isEqualTo("2");
    assertThat(run.status("message")).contains(message);
    assertThat(folder.resolve("kept/part-old")).hasContent("old");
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
                try: spark.read.parquet("counter").foreach(print)
                except Exception: pass
                spark.range(2).write.mode("overwrite").parquet("counter")
                if first: raise RuntimeError("an outage")
                """)
            .fails();

    assertThat(run.status("attempt")).isEqualTo("2");
    assertThat(run.status("message")).contains("main.py:6", folder + "/counter", "main.py:8");
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void aPrunedCheckpointThatIsNeededAfterAllIsComputedAgain() {
    Run run =
        job()
            .with("backoffLimit", 1)
            .with(
                "application.python",
                """
                import gc, glob, os, time
                from pyspark.sql import SparkSession
                spark = SparkSession.builder.getOrCreate()
                first = not os.path.exists("failed")
                rows = spark.range(0, 10, 1, 1)
                for step in range(5):
                    rows = rows.selectExpr(f"id + {100 if step == 3 and not first else 1} AS id").checkpoint()
                while first and len(glob.glob("work/checkpoints/*/*/pruned/*")) < 3:
                    gc.collect(); spark._jvm.System.gc(); time.sleep(0.2)
                if first: open("failed", "w"); raise RuntimeError("an outage")
                print("fact sum =", rows.groupBy().sum().first()[0])
                """)
            .with("activeDeadlineSeconds", 300)
            .succeeds();

    assertThat(run.facts()).containsEntry("sum", "1085");
    assertThat(run.status("attempt")).isEqualTo("2");
  }

  @Test
  @Tag("long")
  @Execution(ExecutionMode.CONCURRENT)
  void aCacheThatALoopKeepsReadingIsStoredOnceTheJobCanAffordIt() {
    Run run =
        job()
            .with("backoffLimit", 1)
            .with(
                "application.python",
                """
                import os
                from pyspark import SparkContext
                sc = SparkContext()
                first = not os.path.exists("failed")
                def slow(n, seconds):
                    os.system(f"sleep {seconds}")
                    return n
                sc.parallelize([0], 1).count()
                blobs = sc.parallelize(range(40), 1).map(lambda n: slow(bytes([n]) * 1000000, 0.05)).cache()
                for step in range(30):
                    blobs.map(lambda blob: slow(blob[0], 0.02) + step).sum()
                if first: open("failed", "w"); raise RuntimeError("an outage")
                print("fact sum =", blobs.map(lambda blob: blob[0]).sum())
                """)
            .conf("spark.rdd.compress", false)
            .succeeds();

    assertThat(run.facts()).containsEntry("sum", "780");
    assertThat(run.status("checkpoints.resume.restoredCaches")).isEqualTo("1");
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void aDriverThatAnotherHasReplacedWritesNothingMore() {
    Run run =
        job()
            .with(
                "application.python",
                """
                import glob
                from pyspark.sql import SparkSession
                spark = SparkSession.builder.getOrCreate()
                spark.range(1).write.csv("before")
                with open(glob.glob("work/checkpoints/*/*/owner")[0], "w") as mark: mark.write("a later driver")
                spark.range(1).write.csv("after")
                """)
            .fails();

    assertThat(run.status("message")).contains("main.py:6", "a later attempt");
    assertThat(folder.resolve("before")).exists();
    assertThat(folder.resolve("after")).doesNotExist();
  }
}

package dev.hearth.e2e.guests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.hearth.e2e.cluster.Command;
import dev.hearth.e2e.local.Job;
import dev.hearth.e2e.local.Run;
import dev.hearth.e2e.spark.Libraries;
import dev.hearth.e2e.spark.Packages;
import dev.hearth.e2e.spark.SparkUnderTest;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A job that fails on Java 17 and goes on under Java 25, which prints a double otherwise. */
class LaterJavaIT {
  private static final String CODE =
      """
      from pyspark.sql import SparkSession
      spark = SparkSession.builder.getOrCreate()
      def printed(name):
          return spark.range(1, 2, 1, 1).selectExpr("string(2e23 * id) AS text", f"'{name}' AS use")
      print("fact pooled =", printed("pooled").cache().first()[0])
      print("fact checkpointed =", printed("checkpointed").checkpoint().first()[0])
      print("fact collected =", printed("collected").first()[0])
      arrow = printed("arrow")
      print("fact arrow =", arrow.mapInArrow(lambda batches: batches, arrow.schema).first()[0])
      raise RuntimeError("an outage")
      """;

  @TempDir Path folder;

  @Test
  void itHasArrowAndTakesNoRowsThatTheOtherJavaComputed() {
    assumeTrue(Runtime.version().feature() == 17, "the first attempt needs Java 17");
    assumeTrue(
        Command.of("which", "micromamba").run().exit() == 0, "Java 25 is fetched with micromamba");
    Job job =
        Job.in(folder)
            .with("application.python", CODE)
            .withYaml("driver", "{memory: 2Gi}")
            .withYaml("executors", "{count: 0, slots: 2}")
            .with("persistence.pool.storage.uri", "file://" + folder.resolve("pool"))
            .withYaml("persistence.rules", "[{callSite: '*', pool: true}]")
            .with("checkpoint.resume", true)
            .with("backoffLimit", 0)
            .env("PYTHONPATH", new Libraries(SparkUnderTest.CURRENT).python().toString());

    Run first = job.fails();
    assertPrints(first, "1.9999999999999998E23");
    assertThat(first.status("cache.datasets.0.pool.stored")).isEqualTo("true");

    Run second = job.env("JAVA_HOME", Packages.java(25).toString()).fails();
    assertPrints(second, "2.0E23");
    assertThat(second.notRestored()).contains("the Java version");
  }

  private static void assertPrints(Run run, String value) {
    assertThat(run.facts().values()).as(run.output()).hasSize(4).containsOnly(value);
  }
}

package dev.hearth.e2e.guests;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.e2e.cluster.Command;
import dev.hearth.e2e.local.Job;
import dev.hearth.e2e.local.Run;
import dev.hearth.e2e.local.S3Server;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** Different programs that share a pool in a folder. */
class PoolIT {
  private static final String SCORES = "Dataset [shop, score]";

  @TempDir Path folder;
  private int jobs;

  @BeforeEach
  void writeInput() throws IOException {
    Files.writeString(folder.resolve("orders.csv"), "1,5\n2,7\n3,10\n4,20\n");
  }

  /** Each has other lines, another name and another folder than those before it. */
  private Job job() throws IOException {
    Path own = Files.createDirectory(folder.resolve("job" + ++jobs));
    String code = Files.readString(Job.ROOT.resolve("e2e/src/test/resources/pool/features.py"));
    Path program =
        Files.writeString(own.resolve("features" + jobs + ".py"), "#\n".repeat(jobs) + code);
    return Job.in(own)
        .with("application.file", program.toString())
        .args(folder)
        .withYaml("driver", "{memory: 2Gi}")
        .withYaml("executors", "{count: 0, slots: 2}")
        .with("persistence.pool.storage.uri", "file://" + folder.resolve("pool"))
        .withYaml("persistence.rules", "[{callSite: 'features*', pool: true}]");
  }

  private long computed(String name) {
    return folder.resolve(name + ".count").toFile().length();
  }

  private List<Path> parts() throws IOException {
    try (Stream<Path> files = Files.walk(folder.resolve("pool"))) {
      return files.filter(file -> file.toString().endsWith(".lz4")).toList();
    }
  }

  private static Command.Result pool(Job job, String... options) {
    return Command.of(Job.ROOT.resolve("hearth").toString(), "pool", job.save().toString())
        .with(options)
        .run();
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void theSecondProgramComputesNothingThatAnyRunWouldComputeAlike() throws IOException {
    Run first = job().succeeds();
    assertThat(first.dataset(SCORES).at("/pool/stored").asBoolean())
        .as("%s", first.advice())
        .isTrue();

    Job reader = job().with("checkpoint.resume", true);
    Run second = reader.succeeds();

    assertThat(second.facts())
        .containsEntry("scores", "[(0, 20), (1, 50), (2, 14)]")
        .containsEntry("lengths", first.facts().get("lengths"))
        .doesNotContainEntry("drawn", first.facts().get("drawn"));
    assertThat(List.of(computed("scores"), computed("lengths")))
        .as("%s", second.advice())
        .containsOnly(4L);
    assertThat(second.dataset(SCORES).at("/pool/hits").asInt()).isEqualTo(1);
    assertThat(second.dataset(SCORES).path("pool").has("timeSaved")).isTrue();
    Map.of("drawn", "seed", "now", "current time", "numbered", "order of rows")
        .forEach(
            (column, why) ->
                assertThat(
                        second.dataset("Dataset [" + column + "]").at("/pool/notShared").asText())
                    .contains(why));

    String listing = pool(reader).orThrow();
    assertThat(listing)
        .containsPattern("Dataset \\[shop, score] +features1.py:23 .* 1\n")
        .contains("lengths");
    assertThat(
            pool(
                    reader,
                    "--remove",
                    listing
                        .lines()
                        .filter(line -> line.contains("lengths"))
                        .findAny()
                        .orElseThrow()
                        .substring(0, 12))
                .orThrow())
        .contains(SCORES, "1 removed")
        .doesNotContain("lengths");
  }

  @Test
  @Tag("long")
  @Execution(ExecutionMode.CONCURRENT)
  void aChangedInputGivesAFreshResult() throws IOException {
    job().succeeds();
    Files.writeString(folder.resolve("orders.csv"), "1,6\n2,7\n3,10\n4,20\n");

    assertThat(job().succeeds().facts()).containsEntry("scores", "[(0, 20), (1, 52), (2, 14)]");
  }

  @Test
  @Tag("long")
  @Execution(ExecutionMode.CONCURRENT)
  void twoJobsFillOneEntryAndADamagedOneIsReplaced() throws IOException {
    List<Run> fillers = List.of(job().start(), job().start());
    fillers.forEach(run -> run.endsWith(0));
    for (Path part : parts()) {
      byte[] bytes = Files.readAllBytes(part);
      bytes[bytes.length / 2] ^= 1;
      Files.write(part, bytes);
    }

    Run mender = job().succeeds();
    long computed = computed("scores");
    Run reader = job().succeeds();

    assertThat(mender.dataset(SCORES).at("/pool/hits").asInt()).isZero();
    assertThat(computed("scores")).isEqualTo(computed);
    assertThat(List.of(fillers.get(0), fillers.get(1), mender, reader))
        .allSatisfy(
            run -> assertThat(run.facts()).containsEntry("scores", "[(0, 20), (1, 50), (2, 14)]"));
  }

  @Test
  @Tag("long")
  @Execution(ExecutionMode.CONCURRENT)
  void aPoolThatIsDownIsNamedAndFailsNothing() throws IOException {
    Job job =
        job()
            .withYaml(
                "persistence.pool.storage",
                "s3: {endpoint: 'http://127.0.0.1:%d', bucket: pool}"
                    .formatted(S3Server.freePort()))
            .env("AWS_ACCESS_KEY_ID", "a-key")
            .env("AWS_SECRET_ACCESS_KEY", "a-secret")
            .usingStorage();

    Run run = job.succeeds();

    assertThat(run.facts()).containsEntry("scores", "[(0, 20), (1, 50), (2, 14)]");
    assertThat(run.advice()).anyMatch(advice -> advice.contains("the pool cannot be read"));
    assertThat(pool(job).exit()).isEqualTo(1);
  }

  @Test
  @Tag("long")
  @Execution(ExecutionMode.CONCURRENT)
  void anEntryThatGoesWhileAJobStillNeedsItIsNotMissed() throws IOException {
    String code =
        """
        import shutil, sys
        from pyspark.sql import SparkSession
        spark = SparkSession.builder.getOrCreate()
        sums = spark.range(0, 900, 1, 3).selectExpr("id % 90 AS k", "id").groupBy("k").sum("id").cache()
        sums.count()
        if sys.argv[2] == "reader":
            shutil.rmtree(sys.argv[1] + "/pool")
            blocks = spark._jsc.sc().env().blockManager().master()
            for rdd in spark._jsc.getPersistentRDDs(): blocks.removeRdd(rdd, True)
        print("fact sums =", tuple(sums.selectExpr("count(*)", "sum(`sum(id)`)").first()))
        """;
    Run last = null;
    for (String role : List.of("filler", "reader")) {
      last =
          job()
              .withYaml("application", "{}")
              .with("application.python", code)
              .args(folder, role)
              .withYaml("persistence.rules", "[{callSite: '*', pool: true}]")
              .succeeds();
    }

    assertThat(last.status("cache.datasets.0.pool.hits")).isEqualTo("1");
    assertThat(last.facts()).containsEntry("sums", "(90, 404550)");
  }
}

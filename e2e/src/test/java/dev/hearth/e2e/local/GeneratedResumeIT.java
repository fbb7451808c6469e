package dev.hearth.e2e.local;

import static org.assertj.core.api.Assertions.assertThat;

import com.example.generated.ProgramBatch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Kills drawn programs at drawn points, and holds what they wrote against their models. */
class GeneratedResumeIT {
  @TempDir(cleanup = org.junit.jupiter.api.io.CleanupMode.ON_SUCCESS)
  Path folder;

  private static final int SEED = Integer.getInteger("hearth.seed", 0);
  private static final int PROGRAMS = Integer.getInteger("hearth.programs", 24);

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void aFewDozenProgramsGiveWhatOneRunCouldHave() throws IOException {
    check(job(folder, SEED, PROGRAMS), SEED, PROGRAMS, false);
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void soDoProgramsThatAreEditedAndShareAPool() throws Exception {
    checkTwins(SEED + PROGRAMS, PROGRAMS / 4);
  }

  @Tag("long")
  @ParameterizedTest
  @Execution(ExecutionMode.CONCURRENT)
  @ValueSource(ints = {1000, 1050, 1100, 1150, 1200, 1250, 1300, 1350, 1400, 1450})
  void fiveHundredDo(int firstSeed) throws IOException {
    check(job(folder, firstSeed, 50), firstSeed, 50, false);
  }

  @Tag("long")
  @ParameterizedTest
  @ValueSource(ints = {2000, 2050, 2100, 2150, 2200})
  void fiveHundredEditedRunsDo(int firstSeed) throws Exception {
    checkTwins(firstSeed, 50);
  }

  /** Two jobs run the same programs at once. */
  private void checkTwins(int first, int count) throws Exception {
    Path pool = Files.createDirectory(folder.resolve("pool"));
    List<Callable<Boolean>> twins = new ArrayList<>();
    for (String name : List.of("forwards", "backwards")) {
      Job job =
          job(folder.resolve(name), first, count)
              .env(ProgramBatch.POOLED, name)
              .withYaml(
                  "persistence.pool",
                  "{storage: {uri: 'file://%s'}, maxSize: 150Ki}".formatted(pool))
              .withYaml("persistence.rules", "[{callSite: '*', pool: true}]");
      twins.add(
          () -> {
            check(job, first, count, true);
            return true;
          });
    }
    ExecutorService threads = Executors.newCachedThreadPool();
    try (PoolVandal vandal = new PoolVandal(pool, first)) {
      for (Future<Boolean> twin : threads.invokeAll(twins)) {
        twin.get();
      }
      System.out.println(vandal);
      assertThat(vandal.entriesSeenUsed()).as("entries that were read from the pool").isPositive();
    } finally {
      threads.shutdownNow();
    }
  }

  private static Job job(Path in, int first, int count) {
    return Job.of(in, ProgramBatch.class, first, count)
        .withYaml("driver", "{memory: 3Gi, javaOptions: ['-XX:+UseSerialGC']}")
        .withYaml("executors", "{count: 0}")
        .with("checkpoint.resume", true)
        .with("backoffLimit", 0)
        // Compiling would take longer than computing so few rows.
        .conf("spark.sql.codegen.factoryMode", "NO_CODEGEN")
        .conf("spark.sql.codegen.wholeStage", false)
        .conf("spark.sql.artifact.isolation.enabled", false);
  }

  private static void check(Job job, int first, int count, boolean edits) throws IOException {
    Path folder = job.folder;
    Map<Integer, String> stopped = new TreeMap<>();
    for (int attempt = 0; ; attempt++) {
      Run run = job.with("executors.slots", 2 + attempt % 3).start();
      if (run.exitCode() == 0) {
        break;
      } else if (run.status("reason").equals("ResumeUnsafe")) {
        int seed = Integer.parseInt(run.facts().get("running"));
        stopped.put(seed, run.status("message"));
        Files.writeString(ProgramBatch.folderOf(folder, seed).resolve(ProgramBatch.ENDED), "");
      } else {
        assertThat(run.status("message")).as(run.output()).contains("code 9");
      }
      if (edits) {
        job.withYaml("env", "[{name: %s, value: 'yes'}]".formatted(ProgramBatch.EDITED));
      }
    }
    SoftAssertions softly = new SoftAssertions();
    for (int seed = first; seed < first + count; seed++) {
      new ProgramCheck(softly, seed, ProgramBatch.folderOf(folder, seed), edits)
          .check(stopped.get(seed));
    }
    System.out.printf("%d programs, of which these stopped: %s%n", count, stopped.keySet());
    softly
        .assertThat(stopped)
        .as("programs that were stopped")
        .hasSizeLessThanOrEqualTo(edits ? count * 2 / 3 : count / 4);
    softly.assertAll();
  }
}

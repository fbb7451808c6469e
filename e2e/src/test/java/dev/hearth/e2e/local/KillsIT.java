package dev.hearth.e2e.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.example.jobs.Loop;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Kills the driver, an executor or the store at three seeded points of each run. */
class KillsIT {
  private static final int ROUNDS = 9;
  private static final List<String> VICTIMS = List.of("driver", "executor", "store");

  @TempDir Path folder;

  @Test
  void theAnswerSurvivesKills() throws Exception {
    survives(0);
  }

  @Tag("long")
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9})
  void theAnswerSurvivesMoreKills(int seed) throws Exception {
    survives(seed);
  }

  private void survives(int seed) throws Exception {
    Random random = new Random(seed);
    List<String> victims = new ArrayList<>(VICTIMS);
    Collections.shuffle(victims, random);
    try (S3Server s3 = new S3Server(folder.resolve("s3")).start()) {
      Run run =
          s3.store(Job.of(folder, Loop.class, folder, ROUNDS, 150))
              .with("executors.count", 2)
              .with("checkpoint.resume", true)
              .with("backoffLimit", 5)
              // Second attempts of tasks then race with the first to write their parts.
              .conf("spark.speculation", true)
              .conf("spark.speculation.quantile", 0.25)
              .conf("spark.speculation.multiplier", 1)
              .start();
      for (int i = 0; i < victims.size(); i++) {
        Path reached = folder.resolve("round-" + (1 + 2 * i + random.nextInt(2)) + ".count");
        await()
            .atMost(Duration.ofMinutes(3))
            .pollInterval(Duration.ofMillis(20))
            .until(() -> Files.exists(reached) || !run.isAlive());
        Thread.sleep(random.nextInt(800));
        if (victims.get(i).equals("store")) {
          s3.close();
          s3.start();
        } else {
          assertThat(run.kill(victims.get(i)))
              .as("killed the %s, after:%n%s", victims.get(i), run.output())
              .isTrue();
        }
      }

      assertThat(run.endsWith(0).facts()).containsEntry("answer", ResumeIT.loopAnswer(ROUNDS));
      assertThat(run.status("checkpoints.state")).isEqualTo("Deleted");
    }
  }
}

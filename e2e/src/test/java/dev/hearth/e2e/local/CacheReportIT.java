package dev.hearth.e2e.local;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.example.jobs.CacheFaults;
import com.example.jobs.CacheHabits;
import com.example.jobs.LosesExecutor;
import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CacheReportIT {
  @TempDir Path folder;

  @Test
  void theManifestWinsOverTheCodeAndHarmlessHabitsRaiseNoAlarm() {
    List<String> args =
        List.of("two words", "'a' \"b\"", "*", "$(HOME) ${x}", "a\nb", "Привет", "--conf", "");
    Run run =
        Job.of(
                folder,
                CacheHabits.class,
                Stream.concat(Stream.of(folder.resolve("own").toString()), args.stream()).toArray())
            .with("persistence.level", "MEMORY_ONLY_SER")
            .withYaml(
                "persistence.rules",
                "[{name: nobody*, level: NONE}, {callSite: 'CacheHabits.java:?', level: NONE}, {name: points, callSite: 'CacheHabits.java:*', level: DISK_ONLY}]")
            .succeeds();

    assertThat(run.facts())
        .containsEntry("executor", "true 640")
        .containsEntry(
            "args", Base64.getEncoder().encodeToString(String.join("|", args).getBytes(UTF_8)))
        .containsEntry("second level", "refused")
        .containsEntry("after unpersist", "false")
        .containsEntry("local", "80 true true")
        .containsEntry("checkpointed", "40 true");
    assertThat(run.facts().get("points"))
        .startsWith("[Point[x=0, tags=[a0], weights={w=0}], Point[x=1,");
    assertThat(run.status("memory.executor.heap")).isEqualTo("640Mi");
    assertThat(folder.resolve("own")).doesNotExist();
    assertThat(run.status("checkpoints.written")).isEqualTo("1");
    assertThat(String.join("\n", run.advice()))
        .contains(
            "spark.master",
            "executors.memory",
            "driver.memory",
            "executors.offHeap",
            "setCheckpointDir")
        .contains("persistence.rules[0]", "persistence.rules[1]")
        .doesNotContain("do not fit", "does not fit", "never read");

    assertThat(run.condition("CacheHealthy").path("status").asText()).isEqualTo("True");
    assertThat(run.status("cache.cached")).isEqualTo("100%");
    assertThat(run.status("cache.datasetCount")).isEqualTo("5");
    assertThat(run.dataset("twice").path("cachedPartitions").asInt()).isEqualTo(1);
    assertThat(run.dataset("dropped").path("evictedPartitions").asInt()).isZero();
    assertThat(run.dataset("dropped").path("recomputedPartitions").asInt()).isZero();
    assertThat(run.dataset("local").path("level").asText()).isEqualTo("MEMORY_AND_DISK_SER");
    assertThat(run.dataset("points").path("level").asText()).isEqualTo("DISK_ONLY");
    assertThat(run.dataset("Dataset [id, double]").path("level").asText())
        .isEqualTo("MEMORY_ONLY_SER");
  }

  @Test
  void eachMistakeGetsItsAdvice() {
    Run run = Job.of(folder, CacheFaults.class).succeeds();

    JsonNode large = run.dataset("large");
    assertThat(large.path("cachedPartitions").asText()).isEqualTo(run.facts().get("large.cached"));
    assertThat(large.path("recomputedPartitions").asInt())
        .isPositive()
        .isEqualTo(Integer.parseInt(run.facts().get("large.computed")) - 8);
    assertThat(run.condition("CacheHealthy").path("status").asText()).isEqualTo("False");
    assertThat(run.advice())
        .anyMatch(advice -> advice.matches("large \\(CacheFaults.java:\\d+\\).*not fit.*"))
        .anyMatch(advice -> advice.matches("once .*never read.*"))
        .anyMatch(advice -> advice.matches("slow .*3 times.*cache.*"))
        .anyMatch(advice -> advice.matches("Dataset \\[value] .*3 times.*cache.*"))
        .anyMatch(advice -> advice.matches("skewed .*repartition.*"))
        .anyMatch(advice -> advice.matches("copied .*executors.count.*"));
  }

  @Test
  void aRuleCheckpointOutlivesTheExecutorAndAPlainCacheIsCountedAsLost() {
    Job job =
        Job.of(folder, LosesExecutor.class, folder)
            .withYaml("persistence.rules", "[{name: guarded, checkpoint: true}]");
    Run run = job.succeeds();

    assertThat(run.facts()).containsEntry("rows", "[2, 2]");
    assertThat(job.count("guarded")).isEqualTo(2);
    assertThat(job.count("plain")).isEqualTo(4);
    assertThat(run.status("executors.lost")).isEqualTo("1");
    assertThat(run.dataset("plain").path("lostPartitions").asInt()).isEqualTo(2);
    assertThat(run.dataset("plain").path("recomputedPartitions").asInt()).isEqualTo(2);
    assertThat(run.dataset("plain").path("evictedPartitions").asInt()).isZero();
  }
}

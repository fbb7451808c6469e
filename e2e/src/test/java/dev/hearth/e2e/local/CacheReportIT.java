package dev.hearth.e2e.local;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.example.jobs.CacheFaults;
import com.example.jobs.CacheHabits;
import com.example.jobs.CacheHazards;
import com.example.jobs.LosesExecutor;
import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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
    assertThat(folder.resolve("own")).isEmptyDirectory();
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
  void eachMistakeGetsItsAdviceAndFollowingThatEndsIt() {
    Run run = Job.of(folder.resolve("first"), CacheFaults.class).succeeds();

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
        .anyMatch(advice -> advice.matches("copied .*executors.count.*"))
        .anyMatch(advice -> advice.matches("CacheFaults.java:\\d+ keeps 4 datasets .*unpersist.*"));

    Matcher rule =
        Pattern.compile("add (\\{.*}) at the start").matcher(String.join("\n", run.advice()));
    assertThat(rule.find()).isTrue();
    Run mended =
        Job.of(folder.resolve("mended"), CacheFaults.class, "mended")
            .withYaml(
                "persistence.rules",
                "[" + rule.group(1) + ", {name: large, level: MEMORY_AND_DISK_SER}]")
            .succeeds();
    assertThat(mended.advice()).allMatch(advice -> advice.contains("the code asks for"));
    assertThat(mended.condition("CacheHealthy").path("status").asText()).isEqualTo("True");
  }

  @Test
  void aLevelThatWouldChangeTheAnswerIsNotAppliedAndASecondContextIsFollowed() {
    Run run =
        Job.of(folder, CacheHazards.class)
            .with("executors.count", 0)
            .withYaml(
                "persistence.rules",
                """
                [{name: '*threads', level: MEMORY_ONLY_SER}, {name: transient, level: DISK_ONLY},
                 {name: reused, level: MEMORY_ONLY}, {name: 'r*', level: NONE}, {name: second, level: AUTO}]
                """)
            .succeeds();

    assertThat(run.facts())
        .containsEntry("threads", "8")
        .containsEntry("local threads", "8")
        .containsEntry("transient", "[1, 2, 3, 4]")
        .containsEntry("reused", "[0, 1, 2]")
        .containsEntry("reused uncached", "[0, 1, 2]")
        .containsEntry("random", "true");
    assertThat(run.dataset("threads").path("level").asText()).isEqualTo("MEMORY_ONLY");
    assertThat(run.advice()).anyMatch(advice -> advice.contains("is kept at"));
    assertThat(run.dataset("pooled").path("callSite").asText()).startsWith("CacheHazards.java:");
    assertThat(run.dataset("second").path("level").asText()).isEqualTo("MEMORY_ONLY");
    assertThat(run.dataset("second").path("cachedPartitions").asInt()).isEqualTo(2);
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

package dev.hearth.operator.lifecycle;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.api.CacheStatus;
import dev.hearth.api.Condition;
import dev.hearth.api.Phase;
import dev.hearth.api.SparkJobStatus;
import dev.hearth.operator.Facts;
import dev.hearth.operator.Jobs;
import dev.hearth.operator.lifecycle.JobProcess.Cause;
import dev.hearth.operator.manifest.Formats;
import dev.hearth.operator.status.Reason;
import dev.hearth.operator.status.ReportSanitizer;
import dev.hearth.operator.status.StatusReason;
import dev.hearth.protocol.Report;
import dev.hearth.protocol.TerminationMessage;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AttemptTest {

  @Test
  void aJobStartsEverythingAtOnceAndKeepsOnlyItsDriversLog() {
    World world = new World("");
    assertThat(world.step().phase()).isEqualTo(Phase.PENDING);
    assertThat(world.processes).containsOnlyKeys("d1", "e1-1", "e1-2");
    world.boot();
    assertThat(world.status().phase()).isEqualTo(Phase.RUNNING);

    world.exits("d1", 0);
    world.step();
    world.settle();

    assertThat(world.status().phase()).isEqualTo(Phase.SUCCEEDED);
    assertThat(world.status().condition(Condition.COMPLETE)).isPresent();
    assertThat(world.processes).containsOnlyKeys("d1");
  }

  @Test
  void lastWordsReachStatusWhenNoPollDid() throws IOException {
    World world = new World("");
    world.step();
    Report last =
        Facts.report(
            "stage: 'FINISHED', failure: {kind: 'EXCEPTION', message: 'out of cheese'}", "");

    world.set("d1", new JobProcess.Ended(Cause.EXITED, 1, TerminationMessage.encode(last)));

    assertThat(world.step().message()).isEqualTo("out of cheese");
    assertThat(world.status().cache().datasets())
        .extracting(CacheStatus.Dataset::name)
        .containsExactly("edges");
  }

  @Test
  void aCrashIsQuotedWithoutItsStackFrames() {
    World world = World.running("");

    world.set(
        "d1",
        new JobProcess.Ended(
            Cause.EXITED,
            1,
            "x.run(A.scala:1)\n\tat a.B.c(B.java:2)\nCaused by: no cheese\n\t... 31 more"));

    assertThat(world.step().message()).endsWith("Last words: Caused by: no cheese");
  }

  @Test
  void delaysGrowUntilTheLimitIsUsedUp() {
    World world = World.running("backoffLimit: 3");
    for (int attempt = 1; attempt <= 3; attempt++) {
      world.exits("d" + attempt, 1);
      assertThat(world.step().phase()).isEqualTo(Phase.RESTARTING);
      assertThat(world.after((1L << attempt) - 1).attempt()).isEqualTo(attempt);
      assertThat(world.after(1).attempt()).isEqualTo(attempt + 1);
    }
    world.exits("d4", 1);

    assertThat(world.step().phase()).isEqualTo(Phase.FAILED);
    assertThat(world.processes).containsKeys("d2", "d3", "d4").doesNotContainKey("d1");
  }

  @ParameterizedTest
  @CsvSource({
    "EXITED, 1, DriverFailed, FAILED",
    "EXITED, 52, DriverHeapExhausted, FAILED",
    "KILLED_FOR_MEMORY, 137, DriverKilledForMemory, FAILED",
    "DISK_FULL, 137, DriverDiskFull, FAILED",
    "REMOVED, 143, DriverLost, FAILED",
    "DISRUPTED, 143, DriverEvicted, RESTARTING"
  })
  void onlyAnEvictionUsesUpNoAttempt(Cause cause, int exitCode, String reason, Phase phase) {
    World world = World.running("");

    world.ends("d1", cause, exitCode);

    assertThat(world.step())
        .extracting(SparkJobStatus::reason, SparkJobStatus::phase)
        .containsExactly(reason, phase);
  }

  @Test
  void aFailureThatMustRecurIsNotRetried() {
    World world = World.running("backoffLimit: 5");
    world.reports("failure: {kind: 'FILE_NOT_FOUND', message: ''}");
    world.exits("d1", 1);

    assertThat(world.step().phase()).isEqualTo(Phase.FAILED);
  }

  @Test
  void theNextDriverWaitsForTheLastToEnd() {
    World world = World.running("checkpoint: {resume: true}");
    world.set("d1", new JobProcess.Leaving(Cause.REMOVED, ""));
    world.step();

    assertThat(world.after(60).attempt()).isEqualTo(1);
    world.settle();
    assertThat(world.step().attempt()).isEqualTo(2);
  }

  @Test
  void aStorageFaultStartsNothingAndIsToldOnce() {
    World world = new World("checkpoint: {" + Jobs.BUCKET + "}");
    world.storage =
        new Outcome.Fault(new StatusReason(Reason.BUCKET_NOT_FOUND, "No bucket."), false);
    world.step();

    assertThat(world.after(30).reason()).isEqualTo("BucketNotFound");
    assertThat(world.processes).isEmpty();
    assertThat(world.notices).hasSize(1);
    world.storage = Outcome.DONE;
    assertThat(world.step().attempt()).isEqualTo(1);
  }

  @Test
  void nothingWaitsForEver() {
    World world = new World("");
    world.refusal = new StatusReason(Reason.QUOTA_EXCEEDED, "Full.");
    world.step();

    assertThat(world.after(599).reason()).isEqualTo("QuotaExceeded");
    assertThat(world.after(1).message())
        .isEqualTo("Gave up after 10m0s (startDeadlineSeconds). QuotaExceeded: Full.");
    assertThat(world.last.actions())
        .noneMatch(
            action ->
                action instanceof Action.StartDriver || action instanceof Action.StartExecutor);
  }

  @Test
  void aRunningJobOutlastsTheStartDeadlineAndAnOperatorWithNoReportYet() {
    World world = World.running("");
    world.report = null;

    assertThat(world.after(10_000).phase()).isEqualTo(Phase.RUNNING);
    assertThat(world.last.actions()).isEmpty();
  }

  @Test
  void suspendingFreesEveryPodAndStopsTheClock() {
    World world = World.running("activeDeadlineSeconds: 100");
    world.edit("activeDeadlineSeconds: 100, suspend: true");
    world.after(90);
    world.settle();
    assertThat(world.processes).isEmpty();

    world.edit("activeDeadlineSeconds: 100");
    assertThat(world.after(1000).attempt()).isEqualTo(2);
    world.boot();
    assertThat(world.after(99).phase()).isEqualTo(Phase.RUNNING);
    assertThat(world.after(1).reason()).isEqualTo("DeadlineExceeded");
  }

  @Test
  void aDriverGrowsAtNoCostUntilItsLimit() {
    World world = World.running("driver: {maxMemory: 2Gi}");
    for (String heap : List.of("1280Mi", "1664Mi")) {
      world.exits("d" + world.status().attempt(), 52);
      world.step();
      world.after(2);
      world.boot();
      assertThat(world.status().memory().driver().heap()).isEqualTo(heap);
    }
    world.exits("d3", 52);

    assertThat(world.step().phase()).isEqualTo(Phase.FAILED);
    assertThat(world.status().message()).contains("raise driver.maxMemory");
  }

  @Test
  void statusStaysSmallWhateverADriverReports() throws IOException {
    String wide = "<Ж>".repeat(2000);
    World world = World.running("checkpoint: {" + Jobs.BUCKET + "}");
    String[] datasets =
        IntStream.range(0, 40)
            .mapToObj(
                n ->
                    "name: '%2$s', callSite: '%1$d%2$s', level: '%2$s', requestedLevel: 'x%2$s', unfitPartitions: 1, neededBytes: %3$d, diskBytes: -5, reads: 1"
                        .formatted(n, wide, Long.MAX_VALUE))
            .toArray(String[]::new);
    String many =
        IntStream.range(0, 100)
            .mapToObj(n -> "{setting: '%d%2$s', coded: '%2$s', applied: '%2$s'}".formatted(n, wide))
            .collect(joining(","));
    String missed = ",{callSite: '%1$s', reason: '%1$s'}".formatted(wide).repeat(100).substring(1);
    world.reports(
        "overridden: [%s], checkpoints: {notRestored: [%s]}, failure: {kind: 'KRYO_UNSUPPORTED', message: '%3$s', subject: '%3$s'}"
            .formatted(many, missed, wide),
        datasets);
    world.report = ReportSanitizer.bounded(world.report).orElseThrow();
    world.exits("d1", 1);

    String stored =
        Formats.JSON
            .valueToTree(world.step())
            .toString()
            .replace("<", "\\u003c")
            .replace(">", "\\u003e");

    assertThat(stored.getBytes(UTF_8).length).isBetween(16_000, 32 * 1024);
  }
}

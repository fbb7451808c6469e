package dev.hearth.operator.lifecycle;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.api.CacheStatus;
import dev.hearth.api.Condition;
import dev.hearth.api.Phase;
import dev.hearth.api.SparkJobStatus;
import dev.hearth.operator.Jobs;
import dev.hearth.operator.Reports;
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

class AttemptSupervisorTest {

  @Test
  void aJobStartsEverythingAtOnceAndKeepsOnlyItsDriversLog() {
    SimulatedJob simulation = new SimulatedJob("");
    assertThat(simulation.step().phase()).isEqualTo(Phase.PENDING);
    assertThat(simulation.processes).containsOnlyKeys("d1", "e1-1", "e1-2");
    simulation.boot();
    assertThat(simulation.status().phase()).isEqualTo(Phase.RUNNING);

    simulation.exits("d1", 0);
    simulation.step();
    simulation.settle();

    assertThat(simulation.status().phase()).isEqualTo(Phase.SUCCEEDED);
    assertThat(simulation.status().condition(Condition.COMPLETE)).isPresent();
    assertThat(simulation.processes).containsOnlyKeys("d1");
  }

  @Test
  void theTerminationMessageReachesStatusWhenNoPollDid() throws IOException {
    SimulatedJob simulation = new SimulatedJob("");
    simulation.step();
    Report last =
        Reports.report(
            "stage: 'FINISHED', failure: {kind: 'EXCEPTION', message: 'out of cheese'}", "");

    simulation.set("d1", new JobProcess.Ended(Cause.EXITED, 1, TerminationMessage.encode(last)));

    assertThat(simulation.step().message()).isEqualTo("out of cheese");
    assertThat(simulation.status().cache().datasets())
        .extracting(CacheStatus.Dataset::name)
        .containsExactly("edges");
  }

  @Test
  void aCrashIsQuotedWithoutItsStackFrames() {
    SimulatedJob simulation = SimulatedJob.running("");

    simulation.set(
        "d1",
        new JobProcess.Ended(
            Cause.EXITED,
            1,
            "x.run(A.scala:1)\n\tat a.B.c(B.java:2)\nCaused by: no cheese\n\t... 31 more"));

    assertThat(simulation.step().message()).endsWith("Last words: Caused by: no cheese");
  }

  @Test
  void aLongLogIsQuotedFromTheStartOfALine() {
    SimulatedJob simulation = SimulatedJob.running("");

    simulation.set(
        "d1", new JobProcess.Ended(Cause.EXITED, 1, "word ".repeat(200) + "\nno cheese"));

    assertThat(simulation.step().message()).endsWith("Last words: no cheese");
  }

  @Test
  void delaysGrowUntilTheLimitIsUsedUp() {
    SimulatedJob simulation = SimulatedJob.running("backoffLimit: 3");
    for (int attempt = 1; attempt <= 3; attempt++) {
      simulation.exits("d" + attempt, 1);
      assertThat(simulation.step().phase()).isEqualTo(Phase.RESTARTING);
      assertThat(simulation.after((1L << attempt) - 1).attempt()).isEqualTo(attempt);
      assertThat(simulation.after(1).attempt()).isEqualTo(attempt + 1);
    }
    simulation.exits("d4", 1);

    assertThat(simulation.step().phase()).isEqualTo(Phase.FAILED);
    assertThat(simulation.processes).containsKeys("d2", "d3", "d4").doesNotContainKey("d1");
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
    SimulatedJob simulation = SimulatedJob.running("");

    simulation.ends("d1", cause, exitCode);

    assertThat(simulation.step())
        .extracting(SparkJobStatus::reason, SparkJobStatus::phase)
        .containsExactly(reason, phase);
  }

  @Test
  void aFailureThatMustRecurIsNotRetried() {
    SimulatedJob simulation = SimulatedJob.running("backoffLimit: 5");
    simulation.reports("failure: {kind: 'FILE_NOT_FOUND', message: ''}");
    simulation.exits("d1", 1);

    assertThat(simulation.step().phase()).isEqualTo(Phase.FAILED);
  }

  @Test
  void theNextDriverWaitsForTheLastToEnd() {
    SimulatedJob simulation = SimulatedJob.running("checkpoint: {resume: true}");
    simulation.set("d1", new JobProcess.Leaving(Cause.REMOVED, ""));
    simulation.step();

    assertThat(simulation.after(60).attempt()).isEqualTo(1);
    simulation.settle();
    assertThat(simulation.step().attempt()).isEqualTo(2);
  }

  @Test
  void aStorageFaultStartsNothingAndIsToldOnce() {
    SimulatedJob simulation = new SimulatedJob("checkpoint: {" + Jobs.BUCKET + "}");
    simulation.storage =
        new Outcome.Fault(new StatusReason(Reason.BUCKET_NOT_FOUND, "No bucket."), false);
    simulation.step();

    assertThat(simulation.after(30).reason()).isEqualTo("BucketNotFound");
    assertThat(simulation.processes).isEmpty();
    assertThat(simulation.events).hasSize(1);
    simulation.storage = Outcome.DONE;
    assertThat(simulation.step().attempt()).isEqualTo(1);
  }

  @Test
  void nothingWaitsForEver() {
    SimulatedJob simulation = new SimulatedJob("");
    simulation.refusal = new StatusReason(Reason.QUOTA_EXCEEDED, "Full.");
    simulation.step();

    assertThat(simulation.after(599).reason()).isEqualTo("QuotaExceeded");
    assertThat(simulation.after(1).message())
        .isEqualTo("Gave up after 10m0s (startDeadlineSeconds). QuotaExceeded: Full.");
    assertThat(simulation.last.actions())
        .noneMatch(
            action ->
                action instanceof Action.StartDriver || action instanceof Action.StartExecutor);
  }

  @Test
  void aRunningJobOutlastsTheStartDeadlineAndAnOperatorWithNoReportYet() {
    SimulatedJob simulation = SimulatedJob.running("");
    simulation.report = null;

    assertThat(simulation.after(10_000).phase()).isEqualTo(Phase.RUNNING);
    assertThat(simulation.last.actions()).isEmpty();
  }

  @Test
  void suspendingFreesEveryPodAndStopsTheClock() {
    SimulatedJob simulation = SimulatedJob.running("activeDeadlineSeconds: 100");
    simulation.edit("activeDeadlineSeconds: 100, suspend: true");
    simulation.after(90);
    simulation.settle();
    assertThat(simulation.processes).isEmpty();

    simulation.edit("activeDeadlineSeconds: 100");
    assertThat(simulation.after(1000).attempt()).isEqualTo(2);
    simulation.boot();
    assertThat(simulation.after(99).phase()).isEqualTo(Phase.RUNNING);
    assertThat(simulation.after(1).reason()).isEqualTo("DeadlineExceeded");
  }

  @Test
  void aDriverGrowsAtNoCostUntilItsLimit() {
    SimulatedJob simulation = SimulatedJob.running("driver: {maxMemory: 2Gi}");
    for (String heap : List.of("1280Mi", "1664Mi")) {
      simulation.exits("d" + simulation.status().attempt(), 52);
      simulation.step();
      simulation.after(2);
      simulation.boot();
      assertThat(simulation.status().memory().driver().heap()).isEqualTo(heap);
    }
    simulation.exits("d3", 52);

    assertThat(simulation.step().phase()).isEqualTo(Phase.FAILED);
    assertThat(simulation.status().message()).contains("raise driver.maxMemory");
  }

  @Test
  void statusStaysSmallWhateverADriverReports() throws IOException {
    String wide = "<Ж>".repeat(2000);
    SimulatedJob simulation = SimulatedJob.running("checkpoint: {" + Jobs.BUCKET + "}");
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
    simulation.reports(
        "overridden: [%s], checkpoints: {notRestored: [%s]}, failure: {kind: 'KRYO_UNSUPPORTED', message: '%3$s', subject: '%3$s'}"
            .formatted(many, missed, wide),
        datasets);
    simulation.report = ReportSanitizer.bounded(simulation.report).orElseThrow();
    simulation.exits("d1", 1);

    String stored =
        Formats.JSON
            .valueToTree(simulation.step())
            .toString()
            .replace("<", "\\u003c")
            .replace(">", "\\u003e");

    assertThat(stored.getBytes(UTF_8).length).isBetween(16_000, 32 * 1024);
  }
}

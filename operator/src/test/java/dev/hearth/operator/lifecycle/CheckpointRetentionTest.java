package dev.hearth.operator.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.api.CheckpointStatus.State;
import dev.hearth.operator.Jobs;
import dev.hearth.operator.status.Reason;
import dev.hearth.operator.status.StatusReason;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CheckpointRetentionTest {
  private static final Outcome DOWN =
      new Outcome.Fault(new StatusReason(Reason.ENDPOINT_UNREACHABLE, "It is down."), false);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      {}                                     | 0 | DELETED | false
      {}                                     | 1 | KEPT    | true
      {onSuccess: keep}                      | 0 | KEPT    | true
      {onFailure: Delete}                    | 1 | DELETED | false
      {onSuccess: Keep, onJobDeletion: Keep} | 0 | KEPT    | false
      """)
  void followsThePolicy(String retention, int exitCode, State state, boolean holdsJob) {
    SimulatedJob simulation = finished(retention, exitCode);
    simulation.cleanup = Outcome.DONE;

    assertThat(simulation.step().checkpoints().state()).isEqualTo(state);
    assertThat(simulation.last.holdsJob()).isEqualTo(holdsJob);
  }

  @Test
  void deletesNothingWhileAProcessCouldStillWrite() {
    SimulatedJob simulation = SimulatedJob.running(spec("{}"));
    simulation.delete();

    simulation.step();
    simulation.step();
    assertThat(simulation.last.actions()).doesNotContain(new Action.DeleteCheckpoints());
    assertThat(simulation.last.holdsJob()).isTrue();

    simulation.settle();
    simulation.step();
    assertThat(simulation.last.actions()).containsExactly(new Action.DeleteCheckpoints());
  }

  @Test
  void keptCheckpointsExpire() {
    SimulatedJob simulation = finished("{ttl: 1d12h}", 1);

    assertThat(simulation.after(36 * 3600 - 1).checkpoints().message())
        .isEqualTo("Kept until 2026-01-02T12:00:00Z.");
    assertThat(simulation.last.wakeAt()).isEqualTo(simulation.now.plusSeconds(1));
    assertThat(simulation.after(1).checkpoints().state()).isEqualTo(State.DELETING);
  }

  @Test
  void aStoreThatIsDownDelaysByABoundedTimeAndGetsOneMoreTryOnDeletion() {
    SimulatedJob simulation = finished("{}", 0);
    simulation.cleanup = DOWN;
    assertThat(simulation.after(59).checkpoints().state()).isEqualTo(State.DELETING);
    assertThat(simulation.after(1).checkpoints().message())
        .isEqualTo(
            "s3a://checkpoints/team/pagerank-1b9d6bcd was not deleted; remove it by hand. It is down.");

    simulation.delete();
    assertThat(simulation.step().checkpoints().state()).isEqualTo(State.DELETING);
    assertThat(simulation.after(60).checkpoints().state()).isEqualTo(State.LEFT_BEHIND);
    simulation.after(1);
    assertThat(simulation.last.holdsJob()).isFalse();
  }

  @Test
  void deletesNothingInAStoreThatTheJobNeverUsed() {
    SimulatedJob simulation = finished("{}", 1);
    simulation.edit(spec("{}").replace("bucket: checkpoints", "bucket: another"));
    simulation.delete();

    assertThat(simulation.step().checkpoints().state()).isEqualTo(State.LEFT_BEHIND);
    assertThat(simulation.last.actions()).doesNotContain(new Action.DeleteCheckpoints());
  }

  @Test
  void aFinishedJobExpiresOnlyAfterItsCheckpointsAreDealtWith() {
    SimulatedJob simulation = finished("{}", 0);
    simulation.edit(spec("{}") + ", ttlSecondsAfterFinished: 0");
    simulation.step();
    assertThat(simulation.last.actions()).doesNotContain(new Action.DeleteJob());

    simulation.cleanup = Outcome.DONE;
    simulation.step();
    assertThat(simulation.last.actions()).contains(new Action.DeleteJob());
  }

  private static SimulatedJob finished(String retention, int exitCode) {
    SimulatedJob simulation = SimulatedJob.running(spec(retention));
    simulation.exits("d1", exitCode);
    simulation.step();
    simulation.settle();
    simulation.step();
    return simulation;
  }

  private static String spec(String retention) {
    return "checkpoint: {" + Jobs.BUCKET + ", retention: " + retention + "}";
  }
}

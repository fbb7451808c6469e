package dev.hearth.operator.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.api.CheckpointStatus.State;
import dev.hearth.operator.Jobs;
import dev.hearth.operator.status.Reason;
import dev.hearth.operator.status.StatusReason;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RetentionTest {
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
    World world = finished(retention, exitCode);
    world.cleanup = Outcome.DONE;

    assertThat(world.step().checkpoints().state()).isEqualTo(state);
    assertThat(world.last.holdsJob()).isEqualTo(holdsJob);
  }

  @Test
  void deletesNothingWhileAProcessCouldStillWrite() {
    World world = World.running(spec("{}"));
    world.delete();

    world.step();
    world.step();
    assertThat(world.last.actions()).doesNotContain(new Action.DeleteCheckpoints());
    assertThat(world.last.holdsJob()).isTrue();

    world.settle();
    world.step();
    assertThat(world.last.actions()).containsExactly(new Action.DeleteCheckpoints());
  }

  @Test
  void keptCheckpointsExpire() {
    World world = finished("{ttl: 1d12h}", 1);

    assertThat(world.after(36 * 3600 - 1).checkpoints().message())
        .isEqualTo("Kept until 2026-01-02T12:00:00Z.");
    assertThat(world.last.wakeAt()).isEqualTo(world.now.plusSeconds(1));
    assertThat(world.after(1).checkpoints().state()).isEqualTo(State.DELETING);
  }

  @Test
  void aStoreThatIsDownDelaysByABoundedTimeAndGetsOneMoreTryOnDeletion() {
    World world = finished("{}", 0);
    world.cleanup = DOWN;
    assertThat(world.after(59).checkpoints().state()).isEqualTo(State.DELETING);
    assertThat(world.after(1).checkpoints().message())
        .isEqualTo(
            "s3a://checkpoints/team/pagerank-1b9d6bcd was not deleted; remove it by hand. It is down.");

    world.delete();
    assertThat(world.step().checkpoints().state()).isEqualTo(State.DELETING);
    assertThat(world.after(60).checkpoints().state()).isEqualTo(State.LEFT_BEHIND);
    world.after(1);
    assertThat(world.last.holdsJob()).isFalse();
  }

  @Test
  void deletesNothingInAStoreThatTheJobNeverUsed() {
    World world = finished("{}", 1);
    world.edit(spec("{}").replace("bucket: checkpoints", "bucket: another"));
    world.delete();

    assertThat(world.step().checkpoints().state()).isEqualTo(State.LEFT_BEHIND);
    assertThat(world.last.actions()).doesNotContain(new Action.DeleteCheckpoints());
  }

  @Test
  void aFinishedJobExpiresOnlyAfterItsCheckpointsAreDealtWith() {
    World world = finished("{}", 0);
    world.edit(spec("{}") + ", ttlSecondsAfterFinished: 0");
    world.step();
    assertThat(world.last.actions()).doesNotContain(new Action.DeleteJob());

    world.cleanup = Outcome.DONE;
    world.step();
    assertThat(world.last.actions()).contains(new Action.DeleteJob());
  }

  private static World finished(String retention, int exitCode) {
    World world = World.running(spec(retention));
    world.exits("d1", exitCode);
    world.step();
    world.settle();
    world.step();
    return world;
  }

  private static String spec(String retention) {
    return "checkpoint: {" + Jobs.BUCKET + ", retention: " + retention + "}";
  }
}

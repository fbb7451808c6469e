package dev.hearth.operator.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.api.CheckpointStatus.State;
import dev.hearth.api.SparkJobStatus;
import dev.hearth.api.Storage;
import dev.hearth.operator.Jobs;
import dev.hearth.operator.plan.Defaults;
import dev.hearth.operator.status.Reason;
import dev.hearth.operator.status.StatusReason;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DefaultStoreTest {
  private static final String UNUSED = "checkpoints: {folderUnused: true}";
  private static final Outcome DOWN =
      new Outcome.Fault(new StatusReason(Reason.ENDPOINT_UNREACHABLE, "Down."), false);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      ``                                                  | 1
      checkpoint: {resume: true}                          | 0
      checkpoint: {local: Durable}                        | 0
      checkpoint: {restoreFrom: 's3a://abc/d'}            | 0
      checkpoint: {storage: {s3: {bucket: abc}}}          | 0
      persistence: {rules: [{name: a, checkpoint: true}]} | 0
      """)
  void onlyAJobThatAsksForCheckpointsWaitsForIt(String spec, int attempt) {
    assertThat(started(spec).status().attempt()).isEqualTo(attempt);
  }

  @ParameterizedTest
  @CsvSource({"0, true, false", "0, false, false", "1, true, true"})
  void onlyAJobThatWroteHearsOfTheDeletion(int written, boolean storeWorks, boolean told) {
    SimulatedJob simulation = started("");
    simulation.reports("checkpoints: {written: " + written + "}");
    simulation.exits("d1", 0);
    simulation.step();
    simulation.settle();
    simulation.step();
    simulation.cleanup = storeWorks ? Outcome.DONE : DOWN;

    assertThat(simulation.step().settled()).isTrue();
    assertThat(simulation.last.holdsJob()).isFalse();
    assertThat(simulation.last.events()).hasSize(told ? 1 : 0);
  }

  @ParameterizedTest
  @CsvSource({"0, DELETED", "1, KEPT"})
  void aJobThatNeverUsesItsFolderIsNeverHeldAndNothingIsDeleted(int exitCode, State state) {
    SimulatedJob simulation = started("");
    assertThat(simulation.last.holdsJob()).isFalse();
    simulation.reports("stage: 'FINISHED', " + UNUSED);
    simulation.exits("d1", exitCode);

    assertThat(simulation.step().checkpoints().state()).isEqualTo(state);
    assertThat(simulation.last.holdsJob()).isFalse();
    simulation.settle();
    simulation.delete();
    assertThat(simulation.step().checkpoints().state()).isEqualTo(State.DELETED);
    assertThat(simulation.last.actions()).doesNotContain(new Action.DeleteCheckpoints());
  }

  @Test
  void theFirstUseHoldsTheJobForGood() {
    SimulatedJob simulation = started("backoffLimit: 1");
    simulation.reports(UNUSED);
    SparkJobStatus before = simulation.step();
    assertThat(simulation.last.holdsJob()).isFalse();

    simulation.reports("checkpoints: {folderUnused: false}");
    simulation.step();
    assertThat(simulation.last.holdsJob()).isTrue();
    assertThat(simulation.last.mustBeSavedNow(before)).isTrue();

    simulation.exits("d1", 1);
    simulation.step();
    simulation.settle();
    assertThat(simulation.after(10).attempt()).isEqualTo(2);
    simulation.reports(UNUSED);
    simulation.step();
    assertThat(simulation.last.holdsJob()).isTrue();
  }

  @Test
  void aDriverThatCannotBeHeardMayBeUsingTheFolder() {
    SimulatedJob simulation = started("");
    simulation.reports(UNUSED);
    simulation.silence = "timed out";
    simulation.step();

    assertThat(simulation.last.holdsJob()).isTrue();
  }

  @Test
  void soMayOneThatLeftNoLastReport() {
    SimulatedJob simulation = started("");
    simulation.reports(UNUSED);
    simulation.exits("d1", 0);
    simulation.step();
    simulation.settle();
    simulation.step();

    assertThat(simulation.last.holdsJob()).isTrue();
    assertThat(simulation.last.actions()).contains(new Action.DeleteCheckpoints());
  }

  private static SimulatedJob started(String spec) {
    SimulatedJob simulation = new SimulatedJob(spec);
    Storage storage =
        Jobs.job("checkpoint: {" + Jobs.BUCKET + "}").getSpec().checkpoint().storage();
    simulation.defaults = new Defaults("spark", "Never", storage, "hearth");
    simulation.storage = DOWN;
    simulation.step();
    return simulation;
  }
}

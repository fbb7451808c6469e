package dev.hearth.operator.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.api.Condition;
import dev.hearth.api.MemoryStatus;
import dev.hearth.api.Phase;
import dev.hearth.api.SparkJobStatus;
import dev.hearth.operator.lifecycle.JobProcess.Cause;
import dev.hearth.protocol.Poll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExecutorScalerTest {

  @Test
  void aLostExecutorIsCountedOnceAndReplacedUnderANewId() {
    SimulatedJob simulation = SimulatedJob.running("");
    simulation.processes.remove("e1-2");

    simulation.step();
    assertThat(simulation.last.deaths())
        .containsExactly(new Poll.Death("2", -1, false, "Executor 2 was deleted or killed."));

    assertThat(simulation.step().executors().lost()).isEqualTo(1);
    assertThat(simulation.processes).containsOnlyKeys("d1", "e1-1", "e1-3");
  }

  @Test
  void anExecutorThatIsHandingOverIsReplacedAndNotYetDeclaredDead() {
    SimulatedJob simulation = SimulatedJob.running("");
    simulation.set("e1-1", new JobProcess.Leaving(Cause.DISRUPTED, ""));

    simulation.step();

    assertThat(simulation.last.deaths()).isEmpty();
    assertThat(simulation.last.actions()).containsExactly(new Action.StartExecutor(1, 3));
  }

  @Test
  void executorsThatTheDriverStoppedComeBackOnlyForANewContext() {
    SimulatedJob simulation = SimulatedJob.running("");
    simulation.exits("e1-1", 0);
    simulation.exits("e1-2", 0);
    simulation.step();
    simulation.reports("stage: 'STARTING'");
    simulation.step();
    assertThat(simulation.processes).containsOnlyKeys("d1", "e1-1", "e1-2");

    simulation.reports("stage: 'RUNNING'");

    assertThat(simulation.step().executors().lost()).isZero();
    assertThat(simulation.processes).containsOnlyKeys("d1", "e1-3", "e1-4");
  }

  @ParameterizedTest
  @CsvSource({"1, FAILED", "700, RUNNING"})
  void crashesEndTheAttemptOnlyWhenTheyComeInARow(int secondsApart, Phase phase) {
    SimulatedJob simulation = SimulatedJob.running("");
    for (int id = 2; id <= 6; id++) {
      simulation.exits("e1-" + id, 52);
      simulation.after(secondsApart);
    }

    assertThat(simulation.status().phase()).isEqualTo(phase);
    assertThat(simulation.status().condition(Condition.MEMORY_HEALTHY).orElseThrow().reason())
        .isEqualTo("ExecutorHeapExhausted");
  }

  @Test
  void twoDeathsAtOneSizeAreOneGrowth() {
    SimulatedJob simulation = SimulatedJob.running("executors: {maxMemory: 16g}");
    simulation.ends("e1-1", Cause.KILLED_FOR_MEMORY, 137);
    simulation.step();
    simulation.ends("e1-2", Cause.KILLED_FOR_MEMORY, 137);
    simulation.step();
    assertThat(simulation.step().memory().executor().overhead()).isEqualTo("768Mi");

    simulation.ends("e1-3", Cause.KILLED_FOR_MEMORY, 137);
    simulation.step();

    assertThat(simulation.step().memory().executor())
        .extracting(MemoryStatus.Split::heap, MemoryStatus.Split::overhead)
        .containsExactly("1664Mi", "1536Mi");
  }

  @Test
  void aJobThatWantsNoExecutorIsNotWaitingForOne() {
    SimulatedJob simulation = SimulatedJob.running("executors: {autoscale: {min: 0, max: 3}}");

    assertThat(simulation.after(10_000).phase()).isEqualTo(Phase.RUNNING);
    assertThat(simulation.processes).containsOnlyKeys("d1");
  }

  @Test
  void loweringTheCountLosesNothing() {
    SimulatedJob simulation = SimulatedJob.running("executors: {count: 3}");
    simulation.edit("executors: {count: 1}");

    simulation.step();
    assertThat(simulation.last.actions()).hasSize(2).allMatch(Action.Release.class::isInstance);
    simulation.settle();

    assertThat(simulation.step().executors()).isEqualTo(new SparkJobStatus.ExecutorCounts(1, 1, 0));
  }

  @Test
  void autoscaleStaysWithinItsBoundsAndLetsSparkChooseWhoGoes() {
    SimulatedJob simulation = SimulatedJob.running("executors: {autoscale: {min: 1, max: 3}}");
    simulation.reports("executors: {wanted: 500, connected: ['1']}");
    assertThat(simulation.step().executors().wanted()).isEqualTo(3);
    simulation.processes.keySet().forEach(name -> simulation.set(name, new JobProcess.Running()));

    simulation.reports("executors: {wanted: 1, connected: ['2', '3'], unwanted: ['1']}");
    simulation.step();
    simulation.after(10);
    simulation.settle();

    assertThat(simulation.step().executors().lost()).isZero();
    assertThat(simulation.processes).containsOnlyKeys("d1", "e1-2", "e1-3");
  }
}

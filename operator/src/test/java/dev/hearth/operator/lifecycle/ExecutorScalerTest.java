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
    World world = World.running("");
    world.processes.remove("e1-2");

    world.step();
    assertThat(world.last.deaths())
        .containsExactly(new Poll.Death("2", -1, false, "Executor 2 was deleted or killed."));

    assertThat(world.step().executors().lost()).isEqualTo(1);
    assertThat(world.processes).containsOnlyKeys("d1", "e1-1", "e1-3");
  }

  @Test
  void anExecutorThatIsHandingOverIsReplacedAndNotYetDeclaredDead() {
    World world = World.running("");
    world.set("e1-1", new JobProcess.Leaving(Cause.DISRUPTED, ""));

    world.step();

    assertThat(world.last.deaths()).isEmpty();
    assertThat(world.last.actions()).containsExactly(new Action.StartExecutor(1, 3));
  }

  @Test
  void executorsThatTheDriverStoppedComeBackOnlyForANewContext() {
    World world = World.running("");
    world.exits("e1-1", 0);
    world.exits("e1-2", 0);
    world.step();
    world.reports("stage: 'STARTING'");
    world.step();
    assertThat(world.processes).containsOnlyKeys("d1", "e1-1", "e1-2");

    world.reports("stage: 'RUNNING'");

    assertThat(world.step().executors().lost()).isZero();
    assertThat(world.processes).containsOnlyKeys("d1", "e1-3", "e1-4");
  }

  @ParameterizedTest
  @CsvSource({"1, FAILED", "700, RUNNING"})
  void crashesEndTheAttemptOnlyWhenTheyComeInARow(int secondsApart, Phase phase) {
    World world = World.running("");
    for (int id = 2; id <= 6; id++) {
      world.exits("e1-" + id, 52);
      world.after(secondsApart);
    }

    assertThat(world.status().phase()).isEqualTo(phase);
    assertThat(world.status().condition(Condition.MEMORY_HEALTHY).orElseThrow().reason())
        .isEqualTo("ExecutorHeapExhausted");
  }

  @Test
  void twoDeathsAtOneSizeAreOneGrowth() {
    World world = World.running("executors: {maxMemory: 16g}");
    world.ends("e1-1", Cause.KILLED_FOR_MEMORY, 137);
    world.step();
    world.ends("e1-2", Cause.KILLED_FOR_MEMORY, 137);
    world.step();
    assertThat(world.step().memory().executor().overhead()).isEqualTo("768Mi");

    world.ends("e1-3", Cause.KILLED_FOR_MEMORY, 137);
    world.step();

    assertThat(world.step().memory().executor())
        .extracting(MemoryStatus.Split::heap, MemoryStatus.Split::overhead)
        .containsExactly("1664Mi", "1536Mi");
  }

  @Test
  void aJobThatWantsNoExecutorIsNotWaitingForOne() {
    World world = World.running("executors: {autoscale: {min: 0, max: 3}}");

    assertThat(world.after(10_000).phase()).isEqualTo(Phase.RUNNING);
    assertThat(world.processes).containsOnlyKeys("d1");
  }

  @Test
  void loweringTheCountLosesNothing() {
    World world = World.running("executors: {count: 3}");
    world.edit("executors: {count: 1}");

    world.step();
    assertThat(world.last.actions()).hasSize(2).allMatch(Action.Release.class::isInstance);
    world.settle();

    assertThat(world.step().executors()).isEqualTo(new SparkJobStatus.ExecutorCounts(1, 1, 0));
  }

  @Test
  void autoscaleStaysWithinItsBoundsAndLetsSparkChooseWhoGoes() {
    World world = World.running("executors: {autoscale: {min: 1, max: 3}}");
    world.reports("executors: {wanted: 500, connected: ['1']}");
    assertThat(world.step().executors().wanted()).isEqualTo(3);
    world.processes.keySet().forEach(name -> world.set(name, new JobProcess.Running()));

    world.reports("executors: {wanted: 1, connected: ['2', '3'], unwanted: ['1']}");
    world.step();
    world.after(10);
    world.settle();

    assertThat(world.step().executors().lost()).isZero();
    assertThat(world.processes).containsOnlyKeys("d1", "e1-2", "e1-3");
  }
}

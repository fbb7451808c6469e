package dev.hearth.operator.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.api.Phase;
import dev.hearth.operator.Jobs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LostNodesTest {
  private static final String RESUME =
      "backoffLimit: 0, checkpoint: {resume: true, " + Jobs.BUCKET + "}";

  @Test
  void aDriverThatStillAnswersIsLeftToRun() {
    SimulatedJob simulation = SimulatedJob.running(RESUME);
    simulation.setLostNode("d1", "node-7");

    assertThat(simulation.after(3600).phase()).isEqualTo(Phase.RUNNING);
    assertThat(simulation.status().message()).contains("node-7");
    assertThat(simulation.last.actions()).isEmpty();
  }

  @Test
  void aJobThatResumesCarriesOnElsewhereAtNoCost() {
    SimulatedJob simulation = cutOff(RESUME);

    assertThat(simulation.events)
        .anyMatch(event -> event.warning() && event.message().contains("node-7"));
    assertThat(simulation.after(2).attempt()).isEqualTo(2);
    assertThat(simulation.status().tracking().failures()).isZero();
    assertThat(simulation.processes.get("d1").removing()).isTrue();
  }

  @Test
  void itsFolderHoldsTheFenceSoItStaysWhileTheOldDriverMayRun() {
    SimulatedJob simulation = cutOff(RESUME);
    simulation.after(2);
    simulation.exits("d2", 0);
    simulation.step();
    simulation.processes.keySet().removeIf(name -> name.startsWith("e"));

    assertThat(simulation.step().checkpoints().message()).contains("node-7");
    assertThat(simulation.last.actions()).doesNotContain(new Action.DeleteCheckpoints());
  }

  @ParameterizedTest
  @ValueSource(strings = {"backoffLimit: 3", "checkpoint: {resume: true}"})
  void withNoFenceAJobWaitsForAsLongAsItTakesAndSaysWhatFreesIt(String spec) {
    SimulatedJob simulation = cutOff(spec);
    simulation.set("d1", new JobProcess.Leaving(JobProcess.Cause.DISRUPTED, ""));

    assertThat(simulation.after(86_400).message()).contains("kubectl delete node node-7");
    assertThat(simulation.status().attempt()).isEqualTo(1);

    simulation.ends("d1", JobProcess.Cause.DISRUPTED, -1);
    simulation.step();
    assertThat(simulation.after(2).attempt()).isEqualTo(2);
    assertThat(simulation.status().tracking().failures()).isZero();
  }

  @Test
  void aDriverWhoseEndIsNeverReportedIsNamedBeforeItsNodeCountsAsLost() {
    SimulatedJob simulation = SimulatedJob.running(RESUME.replace("Limit: 0", "Limit: 1"));
    simulation.set("d1", new JobProcess.Leaving(JobProcess.Cause.REMOVED, ""));
    simulation.step();
    assertThat(simulation.after(10).reason()).isEqualTo("Starting");

    assertThat(simulation.after(15).reason()).isEqualTo("DriverStopping");
    assertThat(simulation.status().attempt()).isEqualTo(1);
  }

  @Test
  void anExecutorWithNoHeartbeatIsNamedBeforeItsNodeCountsAsLost() {
    SimulatedJob simulation = SimulatedJob.running("");
    simulation.reports("executors: {connected: ['1', '2'], silent: ['2']}");

    assertThat(simulation.step().reason()).isEqualTo("ExecutorUnreachable");
    assertThat(simulation.status().message()).contains("e1-2");
  }

  @Test
  void aStartThatIsSlowForNoOneFaultSaysWhatItWaitsFor() {
    SimulatedJob simulation = new SimulatedJob("");
    simulation.step();
    assertThat(simulation.after(17).reason()).isEqualTo("Starting");

    assertThat(simulation.after(1).reason()).isEqualTo("SlowStart");
    assertThat(simulation.status().message()).contains("Pod d1");
    assertThat(simulation.events).noneMatch(JobEvent::warning);
  }

  @Test
  void aNodeThatComesBackLosesNothing() {
    SimulatedJob simulation = cutOff("");
    simulation.setLostNode("d1", null);
    simulation.silence = null;

    assertThat(simulation.after(900).reason()).isNull();
    assertThat(simulation.status().attempt()).isEqualTo(1);
  }

  @Test
  void anExecutorThereCountsAsLostOnceItIsGivenUp() {
    SimulatedJob simulation = SimulatedJob.running("");
    simulation.setLostNode("e1-1", "node-7");
    assertThat(simulation.step().executors().lost()).isZero();
    assertThat(simulation.status().reason()).isEqualTo("NodeLost");
    assertThat(simulation.status().message()).contains("node-7", "executor 1");

    simulation.set("e1-1", new JobProcess.Leaving(JobProcess.Cause.REMOVED, ""));
    assertThat(simulation.step().executors().lost()).isEqualTo(1);
    assertThat(simulation.last.events()).singleElement().asString().contains("node-7");
    assertThat(simulation.processes).containsKey("e1-3");
  }

  private static SimulatedJob cutOff(String spec) {
    SimulatedJob simulation = SimulatedJob.running(spec);
    simulation.setLostNode("d1", "node-7");
    simulation.silence = "timed out";
    simulation.step();
    return simulation;
  }
}

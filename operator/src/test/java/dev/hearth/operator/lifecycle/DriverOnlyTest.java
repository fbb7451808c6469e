package dev.hearth.operator.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hearth.api.Phase;
import dev.hearth.operator.Jobs;
import dev.hearth.operator.plan.Plan;
import dev.hearth.protocol.Launch;
import org.junit.jupiter.api.Test;

class DriverOnlyTest {
  private static final String ALONE = "executors: {count: 0}";

  @Test
  void theDriverGetsWhatTheLevelsNeed() {
    Plan plan = Jobs.plan(ALONE + ", driver: {cpu: 2.5}, persistence: {level: OFF_HEAP}");
    Launch launch = plan.launch(1);

    assertThat(launch.driverOnly()).isTrue();
    assertThat(launch.executors()).isZero();
    assertThat(launch.executorDisk()).isEqualTo(plan.driver().disk().bytes()).isEqualTo(8L << 30);
    assertThat(plan.driver().memory().pod()).hasToString("2Gi");
    assertThat(launch.sparkConf())
        .containsEntry("spark.executor.cores", "3")
        .containsEntry("spark.memory.offHeap.enabled", "true")
        .containsEntry("spark.memory.offHeap.size", "832m");
    assertThat(Jobs.plan("executors: {count: 0, slots: 8}").sparkConf())
        .containsEntry("spark.executor.cores", "8");
  }

  @Test
  void autoscalingFromNoneIsNotDriverOnly() {
    assertThat(Jobs.plan("executors: {autoscale: {min: 0, max: 2}}").launch(1).driverOnly())
        .isFalse();
  }

  @Test
  void aLevelWithCopiesIsRefused() {
    assertThatThrownBy(() -> Jobs.plan(ALONE + ", persistence: {level: DISK_ONLY_2}"))
        .hasMessageContaining("set executors.count to 2 or more");
  }

  @Test
  void theJobRunsAndWaitsForNoExecutor() {
    SimulatedJob simulation = SimulatedJob.running(ALONE + ", checkpoint: {" + Jobs.BUCKET + "}");
    simulation.reports("checkpoints: {written: 1}");

    assertThat(simulation.after(3600).phase()).isEqualTo(Phase.RUNNING);
    assertThat(simulation.status().reason()).isNull();
    assertThat(simulation.status().memory().executor()).isNull();
    assertThat(simulation.status().conditions())
        .anyMatch(condition -> condition.reason().equals("StorageVerified"));
    assertThat(simulation.processes).containsOnlyKeys("d1");
  }

  @Test
  void aRuntimeThatWouldWaitForExecutorsFailsTheJob() {
    SimulatedJob simulation = new SimulatedJob(ALONE + ", backoffLimit: 3");
    simulation.step();
    simulation.reports("protocolVersion: 0");

    assertThat(simulation.step().phase()).isEqualTo(Phase.FAILED);
    assertThat(simulation.status().message()).contains("too old for executors.count 0");
  }
}

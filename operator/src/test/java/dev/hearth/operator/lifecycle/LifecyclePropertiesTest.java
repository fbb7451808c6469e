package dev.hearth.operator.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.api.SparkJob;
import dev.hearth.api.SparkJobStatus;
import dev.hearth.operator.Jobs;
import dev.hearth.operator.plan.Role;
import dev.hearth.operator.status.Reason;
import dev.hearth.operator.status.StatusReason;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class LifecyclePropertiesTest {
  private static final String SPEC =
      "backoffLimit: 4, executors: {count: %d, maxMemory: 6g}, suspend: %b, checkpoint: {"
          + Jobs.BUCKET
          + "}";

  @Property(seed = "1", tries = 100)
  void holdWhateverHappensInWhateverOrder(@ForAll long seed) {
    Random random = new Random(seed);
    SimulatedJob simulation = new SimulatedJob(SPEC.formatted(2, false));
    for (int turn = 0; turn < 120; turn++) {
      happen(simulation, random);
      SparkJobStatus before = simulation.status();
      SparkJob job = simulation.job;

      Decision first = simulation.decide();
      simulation.job = job.withStatus(first.status());
      Decision second = simulation.decide();
      simulation.job = job;
      simulation.step();

      assertThat(second.status()).as("deciding twice changes nothing").isEqualTo(first.status());
      assertThat(second.events()).isEmpty();
      assertThat(simulation.processes.values())
          .as("drivers that could write")
          .filteredOn(process -> process.role() == Role.DRIVER && !process.ended())
          .hasSizeLessThan(2);
      if (before.phase().finished()) {
        assertThat(simulation.status())
            .extracting(
                SparkJobStatus::phase, SparkJobStatus::attempt, SparkJobStatus::completionTime)
            .containsExactly(before.phase(), before.attempt(), before.completionTime());
      }
      if (first.actions().contains(new Action.DeleteCheckpoints())) {
        assertThat(simulation.processes.values()).allMatch(JobProcess::ended);
      }
    }
  }

  private static void happen(SimulatedJob simulation, Random random) {
    List<JobProcess> live =
        simulation.processes.values().stream().filter(JobProcess::live).toList();
    JobProcess victim = live.isEmpty() ? null : live.get(random.nextInt(live.size()));
    List<JobProcess.Cause> causes = List.of(JobProcess.Cause.values());
    JobProcess.Cause cause = causes.get(random.nextInt(causes.size()));
    int choice = random.nextInt(24);
    if (choice < 4 && victim != null) {
      switch (choice) {
        case 0 -> simulation.processes.remove(victim.name());
        case 1 -> simulation.set(victim.name(), new JobProcess.Leaving(cause, ""));
        default ->
            simulation.ends(victim.name(), cause, new int[] {0, 1, 1, 52, 137}[random.nextInt(5)]);
      }
    } else if (choice < 8) {
      simulation.settle();
    } else if (choice < 13) {
      live.forEach(process -> simulation.set(process.name(), new JobProcess.Running()));
      simulation.reports("executors: {connected: ['1']}");
    } else if (choice == 13) {
      simulation.edit(SPEC.formatted(1 + random.nextInt(4), random.nextInt(4) == 0));
    } else if (choice == 14) {
      simulation.report = null;
    } else if (choice == 15) {
      simulation.storage =
          random.nextInt(4) == 0
              ? new Outcome.Fault(new StatusReason(Reason.ACCESS_DENIED, "No."), false)
              : Outcome.DONE;
    } else if (choice == 16) {
      simulation.cleanup = random.nextBoolean() ? Outcome.DONE : Outcome.PENDING;
    } else {
      simulation.now = simulation.now.plusSeconds(random.nextInt(40));
    }
  }
}

package dev.hearth.runtime.spark.boot;

import dev.hearth.protocol.Poll;
import dev.hearth.runtime.job.ExecutorRegistry;
import java.util.List;

/** Stands for a SparkContext in local mode, which runs its tasks itself and has no executors. */
final class DriverOnlyScheduler implements ExecutorRegistry.Scheduler {
  @Override
  public ExecutorRegistry.Invitation invitation() {
    throw new IllegalStateException("This driver runs its tasks itself, and takes no executor");
  }

  @Override
  public List<String> connected() {
    return List.of();
  }

  @Override
  public void died(Poll.Death death) {}
}

package dev.hearth.runtime.spark.cluster;

import dev.hearth.runtime.spark.boot.DriverServices;
import dev.hearth.runtime.spark.boot.EnforcedSettings;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.ExternalClusterManager;
import org.apache.spark.scheduler.SchedulerBackend;
import org.apache.spark.scheduler.TaskScheduler;
import org.apache.spark.scheduler.TaskSchedulerImpl;

/** Found by Spark, as a service, for Hearth's master URL. */
public final class HearthClusterManager implements ExternalClusterManager {
  @Override
  public boolean canCreate(String master) {
    return EnforcedSettings.MASTER.equals(master);
  }

  @Override
  public TaskScheduler createTaskScheduler(SparkContext context, String master) {
    return new TaskSchedulerImpl(context);
  }

  @Override
  public SchedulerBackend createSchedulerBackend(
      SparkContext context, String master, TaskScheduler scheduler) {
    return new HearthSchedulerBackend(
        (TaskSchedulerImpl) scheduler,
        context,
        DriverServices.get().registry(),
        DriverServices.get().launch().executors());
  }

  @Override
  public void initialize(TaskScheduler scheduler, SchedulerBackend backend) {
    ((TaskSchedulerImpl) scheduler).initialize(backend);
  }
}

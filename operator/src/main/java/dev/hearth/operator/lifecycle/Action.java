package dev.hearth.operator.lifecycle;

/** Something to do once the status is saved. Doing one twice is harmless. */
public sealed interface Action {

  /** Finds out whether the store works, in the background. */
  record CheckStorage() implements Action {}

  /** Starts the attempt's driver. */
  record StartDriver(int attempt) implements Action {}

  /** Starts an executor. */
  record StartExecutor(int attempt, int id) implements Action {}

  /** Ends a process at once, and drops what is left of it. */
  record Remove(JobProcess process) implements Action {}

  /** Ends an executor once it has handed its blocks to the others. */
  record Release(JobProcess executor) implements Action {}

  /** Ends a driver and its sidecars, and keeps its log. */
  record StopDriver(JobProcess driver) implements Action {}

  /** Drops what an attempt's processes needed in order to start and to find each other. */
  record TearDown(int attempt) implements Action {}

  /** Deletes the job's checkpoint folder, in the background. */
  record DeleteCheckpoints() implements Action {}

  /** Deletes the SparkJob. */
  record DeleteJob() implements Action {}
}

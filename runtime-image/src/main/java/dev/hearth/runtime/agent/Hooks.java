package dev.hearth.runtime.agent;

import java.util.List;
import java.util.stream.Stream;

/** Every method of Spark's that Hearth changes. */
final class Hooks {
  static final List<Hook> ON_DRIVER =
      List.of(
          Hook.on("SparkContext", "<init>", "SparkConf", ContextAdvice.Create.class),
          Hook.on("SparkContext", "setCheckpointDir", "String", CheckpointAdvice.SetFolder.class),
          Hook.on("rdd.RDD", "persist", "StorageLevel", CacheAdvice.Persist.class),
          Hook.on("rdd.RDD", "setName", "String", CacheAdvice.SetName.class),
          Hook.on("rdd.RDD", "checkpoint", "", CheckpointAdvice.MarkRdd.class),
          Hook.on("rdd.RDD", "doCheckpoint", "", CheckpointAdvice.AfterJob.class),
          Hook.on("rdd.RDD", "localCheckpoint", "", CheckpointAdvice.Local.class),
          Hook.on(
              "scheduler.DAGScheduler",
              "submitJob",
              "RDD Function2 Seq CallSite Function2 Properties",
              CheckpointAdvice.BeforeJob.class),
          Hook.on(
              "scheduler.DAGScheduler",
              "runApproximateJob",
              "RDD Function2 ApproximateEvaluator CallSite long Properties",
              CheckpointAdvice.BeforeJob.class),
          Hook.on(
              "scheduler.DAGScheduler",
              "submitMapStage",
              "ShuffleDependency Function1 CallSite Properties",
              CheckpointAdvice.BeforeStage.class),
          Hook.on(
              "sql.execution.CacheManager",
              "cacheQueryInternal",
              "SparkSession LogicalPlan LogicalPlan Option StorageLevel",
              CacheAdvice.CacheQuery.class),
          Hook.on("sql.execution.QueryExecution", "toRdd", "", CheckpointAdvice.ToRdd.class),
          Hook.on(
              "sql.classic.Dataset",
              "checkpoint",
              "boolean boolean Option",
              CheckpointAdvice.OfDataset.class));

  static final List<Hook> ON_EXECUTORS =
      List.of(
          Hook.on(
              "storage.BlockManager",
              "getOrElseUpdateRDDBlock",
              "long RDDBlockId ...",
              CacheAdvice.Ask.class),
          Hook.on(
              "storage.BlockManager",
              "doPutIterator",
              "BlockId Function0 StorageLevel ClassTag ...",
              CacheAdvice.Compute.class));

  static final List<Hook> ALL = Stream.concat(ON_DRIVER.stream(), ON_EXECUTORS.stream()).toList();

  private Hooks() {}
}

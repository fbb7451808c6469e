package dev.hearth.runtime.spark.hooks;

import java.util.List;
import java.util.ServiceLoader;
import java.util.stream.Stream;

/** Every method of Spark's that Hearth changes. */
final class Hooks {
  private static final Hook SERIALIZER =
      Hook.on(
          "util.Utils$",
          "instantiateSerializerFromConf",
          "ConfigEntry SparkConf boolean",
          ContextHooks.MakeSerializer.class);

  private static final Hook JOB_CLASS_LOADER =
      Hook.on(
          "util.MutableURLClassLoader",
          "<init>",
          "URL[] ClassLoader",
          ClassLoaderHooks.Create.class);

  private static final List<Hook> ON_DRIVER =
      List.of(
          SERIALIZER,
          JOB_CLASS_LOADER,
          Hook.on("SparkContext", "<init>", "SparkConf", ContextHooks.Create.class),
          Hook.on("SparkContext", "setCheckpointDir", "String", CheckpointHooks.SetFolder.class),
          Hook.on("SparkContext", "checkpointDir", "", CheckpointHooks.GetFolder.class),
          Hook.on("SparkContext", "newRddId", "", CallSiteHooks.NewRdd.class),
          Hook.on(
              "scheduler.LiveListenerBus",
              "post",
              "SparkListenerEvent",
              CallSiteHooks.PostEvent.class),
          Hook.on(
              "scheduler.DAGScheduler",
              "submitJob",
              "RDD Function2 Seq CallSite Function2 Properties",
              CallSiteHooks.SubmitJob.class),
          Hook.on(
              "sql.execution.CacheManager",
              "useCachedData",
              "LogicalPlan ...",
              CacheHooks.UseCachedData.class),
          Hook.on(
              "sql.execution.columnar.CachedRDDBuilder",
              "cachedColumnBuffers",
              "",
              CacheHooks.UseBlocks.class),
          Hook.on("rdd.RDD", "persist", "StorageLevel", CacheHooks.Persist.class),
          Hook.on("rdd.RDD", "setName", "String", CacheHooks.SetName.class),
          Hook.on("rdd.RDD", "checkpoint", "", CheckpointHooks.MarkRdd.class),
          Hook.on("rdd.RDD", "doCheckpoint", "", CheckpointHooks.AfterJob.class),
          Hook.on("rdd.RDD", "localCheckpoint", "", CheckpointHooks.Local.class),
          Hook.on(
              "scheduler.DAGScheduler",
              "submitJob",
              "RDD Function2 Seq CallSite Function2 Properties",
              CheckpointHooks.BeforeJob.class),
          Hook.on(
              "scheduler.DAGScheduler",
              "runApproximateJob",
              "RDD Function2 ApproximateEvaluator CallSite long Properties",
              CheckpointHooks.BeforeJob.class),
          Hook.on(
              "scheduler.DAGScheduler",
              "submitMapStage",
              "ShuffleDependency Function1 CallSite Properties",
              CheckpointHooks.BeforeStage.class),
          Hook.on("sql.execution.QueryExecution", "toRdd", "", CheckpointHooks.ToRdd.class),
          Hook.on("sql.execution.LogicalRDD", "computeStats", "", CheckpointHooks.Size.class),
          Hook.on("rdd.RDD", "isLocallyCheckpointed", "", CheckpointHooks.IsLocal.class),
          Hook.on(
              "resource.ResourceProfileManager",
              "isSupported",
              "ResourceProfile",
              ContextHooks.AllowTaskProfile.class));

  static final List<Hook> ON_EXECUTORS =
      List.of(
          SERIALIZER,
          JOB_CLASS_LOADER,
          Hook.on(
              "storage.BlockManager",
              "getOrElseUpdateRDDBlock",
              "long RDDBlockId ...",
              CacheHooks.Ask.class),
          Hook.on(
              "storage.BlockManager",
              "doPutIterator",
              "BlockId Function0 StorageLevel ClassTag ...",
              CacheHooks.Compute.class),
          Hook.on("api.python.PythonUtils$", "sparkPythonPath", "", ContextHooks.PythonPath.class)
              .wherePresent(),
          Hook.on("util.SizeEstimator$", "estimate", "Object", CacheHooks.EstimateSize.class));

  /** A driver takes the executors' hooks too, because it may run the tasks itself. */
  static final List<Hook> ALL =
      Stream.of(
              ON_DRIVER,
              JournalHooks.ALL,
              StreamHooks.ALL,
              ServiceLoader.load(LineHooks.class, Hooks.class.getClassLoader())
                  .findFirst()
                  .orElseThrow()
                  .onDriver(),
              ON_EXECUTORS)
          .flatMap(List::stream)
          .distinct()
          .toList();

  private Hooks() {}
}

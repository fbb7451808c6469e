package dev.hearth.runtime.spark.hooks;

import dev.hearth.runtime.spark.journal.Attempted;
import dev.hearth.runtime.spark.journal.RddActions;
import dev.hearth.runtime.spark.journal.Replay;
import dev.hearth.runtime.spark.journal.Seeds;
import java.util.List;
import java.util.stream.Stream;
import net.bytebuddy.asm.Advice;
import net.bytebuddy.implementation.bytecode.assign.Assigner;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkContext;
import org.apache.spark.internal.io.HadoopWriteConfigUtil;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.TableIdentifier;
import org.apache.spark.sql.execution.QueryExecution;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.datasources.InMemoryFileIndex;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.Function0;
import scala.Function1;
import scala.Function2;
import scala.Tuple2;
import scala.runtime.BoxedUnit;

/**
 * Where a job that resumes runs actions, writes, lists files and draws seeds. In any other job, and
 * on an executor, there is no {@link Replay} and these do nothing.
 */
@SuppressWarnings("UnusedVariable") // An assignment to a parameter changes it in Spark's method.
final class JournalHooks {
  private static final String JOB = "RDD Function2 Seq CallSite Function2 Properties";

  static final List<Hook> ALL =
      Stream.concat(
              Stream.of(
                  Hook.on("SparkContext", "defaultParallelism", "", Parallelism.class),
                  Hook.on("scheduler.DAGScheduler", "runJob", JOB, RunJob.class),
                  Hook.on("scheduler.DAGScheduler", "submitJob", JOB, SubmitJob.class),
                  Hook.on(
                      "scheduler.DAGScheduler", "runApproximateJob", "RDD ...", SubmitJob.class),
                  Hook.on("sql.execution.QueryExecution", "toRdd", "", ToRdd.class),
                  Hook.on(
                      "sql.execution.SQLExecution$",
                      "withNewExecutionId",
                      "QueryExecution Option Function0",
                      Execute.class),
                  Hook.on("internal.io.SparkHadoopWriter$", "write", "RDD ...", SaveRdd.class),
                  Hook.on(
                      "internal.io.FileCommitProtocol$",
                      "instantiate",
                      "String String String boolean",
                      NameFiles.class),
                  Hook.on(
                      "internal.io.FileCommitProtocol$",
                      "getStagingDir",
                      "String String",
                      NameFiles.class),
                  Hook.on(
                      "sql.execution.datasources.BasicWriteJobStatsTracker",
                      "processStats",
                      "Seq long",
                      CountFiles.class),
                  Hook.on(
                      "sql.execution.datasources.InMemoryFileIndex",
                      "listLeafFiles",
                      "Seq",
                      ListFiles.class),
                  Hook.on(
                      "sql.execution.datasources.DataSource",
                      "getOrInferFileFormatSchema",
                      "FileFormat Function0",
                      InferSchema.class),
                  Hook.on("util.Utils$", "sparkInternalExclusionFunction", "String", NameJob.class),
                  Hook.on("util.Utils$", "random", "", Draw.class)),
              Stream.of(
                      Hook.on("util.SparkClassUtils$", "random", "", Draw.class),
                      Hook.on(
                          "sql.catalyst.analysis.Analyzer$ResolveRandomSeed$",
                          "org$apache$spark$sql$catalyst$analysis$Analyzer$ResolveRandomSeed$$random",
                          "",
                          Draw.class),
                      Hook.on("ml.util.Identifiable$", "randomUID", "String", NameStage.class),
                      Hook.on(
                          "ml.util.FileSystemOverwrite",
                          "handleOverwrite",
                          "String boolean ...",
                          SaveModel.class))
                  .map(Hook::wherePresent))
          .toList();

  private JournalHooks() {}

  /** The hooks on the classes that Spark 4 has moved, which are in this package. */
  static Stream<Hook> onDatasets(String sqlPackage) {
    return Stream.of(
        Hook.on(
            sqlPackage + ".Dataset", "withAction", "String QueryExecution Function1", Act.class),
        // From Spark 4.1 on, this is a command like any other.
        Hook.on(sqlPackage + ".DataFrameWriter", "saveAsTable", "TableIdentifier", SaveTable.class)
            .wherePresent());
  }

  static final class Parallelism {
    private Parallelism() {}

    @Advice.OnMethodExit
    static void exit(
        @Advice.This SparkContext context, @Advice.Return(readOnly = false) int slots) {
      Replay replay = Replay.current();
      slots = replay == null ? slots : replay.parallelism(context, slots);
    }
  }

  static final class RunJob {
    private RunJob() {}

    @Advice.OnMethodEnter(skipOn = Attempted.Skipped.class)
    static @Nullable Attempted enter(
        @Advice.Argument(0) RDD<?> rdd,
        @Advice.Argument(1) Object function,
        @Advice.Argument(2) scala.collection.Iterable<Object> partitions,
        @Advice.Argument(3) org.apache.spark.util.CallSite site,
        @Advice.Argument(value = 4, readOnly = false)
            Function2<Object, Object, BoxedUnit> handler) {
      Replay replay = Replay.current();
      if (replay == null) {
        return null;
      }
      RddActions.Results results = new RddActions.Results(handler);
      Attempted job = replay.rddActions().run(rdd, function, partitions, site.shortForm(), results);
      handler = results;
      return job;
    }

    @Advice.OnMethodExit(onThrowable = Throwable.class)
    static void exit(
        @Advice.Enter @Nullable Attempted job, @Advice.Thrown @Nullable Throwable thrown) {
      Attempted.end(job, thrown);
    }
  }

  /** Spark names a job for its first caller outside Spark, which must not be the journal. */
  static final class NameJob {
    private NameJob() {}

    @Advice.OnMethodExit
    static void exit(
        @Advice.Argument(0) String className, @Advice.Return(readOnly = false) boolean internal) {
      internal = internal || className.startsWith("dev.hearth.runtime.spark.journal.");
    }
  }

  static final class SubmitJob {
    private SubmitJob() {}

    @Advice.OnMethodEnter
    static void enter(@Advice.Argument(0) RDD<?> rdd) {
      Replay replay = Replay.current();
      if (replay != null) {
        replay.rddActions().submitting(rdd);
      }
    }
  }

  static final class ToRdd {
    private ToRdd() {}

    @Advice.OnMethodEnter
    static @Nullable Attempted enter(@Advice.This QueryExecution query) {
      Replay replay = Replay.current();
      return replay == null ? null : replay.datasetActions().becomingRdd(query);
    }

    @Advice.OnMethodExit(onThrowable = Throwable.class)
    static void exit(
        @Advice.This QueryExecution query,
        @Advice.Enter @Nullable Attempted planning,
        @Advice.Return @Nullable RDD<?> rdd,
        @Advice.Thrown @Nullable Throwable thrown) {
      Attempted.end(planning, thrown);
      Replay replay = Replay.current();
      if (replay != null && rdd != null) {
        replay.datasetActions().became(query, rdd);
      }
    }
  }

  static final class Act {
    private Act() {}

    @Advice.OnMethodEnter
    static void enter(
        @Advice.Argument(0) String name,
        @Advice.Argument(1) QueryExecution query,
        @Advice.Argument(value = 2, readOnly = false) Function1<SparkPlan, Object> action) {
      Replay replay = Replay.current();
      action = replay == null ? action : replay.datasetActions().around(name, query, action);
    }
  }

  static final class Execute {
    private Execute() {}

    @Advice.OnMethodEnter
    static void enter(
        @Advice.Argument(0) QueryExecution query,
        @Advice.Argument(value = 2, readOnly = false) Function0<Object> body) {
      Replay replay = Replay.current();
      body = replay == null ? body : replay.commands().around(query, body);
    }
  }

  static final class SaveTable {
    private SaveTable() {}

    @Advice.OnMethodEnter(skipOn = Attempted.Skipped.class)
    static @Nullable Attempted enter(
        @Advice.This Object writer, @Advice.Argument(0) TableIdentifier table) {
      Replay replay = Replay.current();
      return replay == null ? null : replay.commands().saveAsTable(writer, table);
    }

    @Advice.OnMethodExit(onThrowable = Throwable.class)
    static void exit(
        @Advice.Enter @Nullable Attempted write, @Advice.Thrown @Nullable Throwable thrown) {
      Attempted.end(write, thrown);
    }
  }

  static final class SaveRdd {
    private SaveRdd() {}

    @Advice.OnMethodEnter(skipOn = Attempted.Skipped.class)
    static @Nullable Attempted enter(
        @Advice.Argument(0) RDD<?> rdd, @Advice.Argument(1) HadoopWriteConfigUtil<?, ?> output) {
      Replay replay = Replay.current();
      return replay == null ? null : replay.commands().save(rdd, output);
    }

    @Advice.OnMethodExit(onThrowable = Throwable.class)
    static void exit(
        @Advice.Enter @Nullable Attempted write, @Advice.Thrown @Nullable Throwable thrown) {
      Attempted.end(write, thrown);
    }
  }

  static final class NameFiles {
    private NameFiles() {}

    @Advice.OnMethodEnter
    static void enter(@Advice.Argument(value = 1, readOnly = false) String jobId) {
      Replay replay = Replay.current();
      jobId = replay == null ? jobId : replay.scopes().markInPlaceOf(jobId);
    }
  }

  static final class CountFiles {
    private CountFiles() {}

    @Advice.OnMethodEnter
    static void enter(@Advice.Argument(0) scala.collection.Iterable<Object> tasks) {
      Replay replay = Replay.current();
      if (replay != null) {
        replay.scopes().wrote(tasks);
      }
    }
  }

  static final class ListFiles {
    private ListFiles() {}

    @Advice.OnMethodExit
    static void exit(
        @Advice.This InMemoryFileIndex index,
        @Advice.Argument(0) scala.collection.Iterable<Path> paths,
        @Advice.Return scala.collection.mutable.LinkedHashSet<FileStatus> files) {
      Replay replay = Replay.current();
      if (replay != null) {
        replay.listings().listed(index, paths, files);
      }
    }
  }

  static final class InferSchema {
    private InferSchema() {}

    @Advice.OnMethodEnter(skipOn = Advice.OnNonDefaultValue.class)
    static @Nullable Tuple2<StructType, StructType> enter(
        @Advice.Argument(1) Function0<InMemoryFileIndex> index) {
      Replay replay = Replay.current();
      return replay == null ? null : replay.listings().formerSchemas(index);
    }

    @Advice.OnMethodExit
    static void exit(
        @Advice.Argument(1) Function0<InMemoryFileIndex> index,
        @Advice.Enter @Nullable Tuple2<StructType, StructType> former,
        @Advice.Return(readOnly = false) Tuple2<StructType, StructType> schemas) {
      Replay replay = Replay.current();
      if (former != null) {
        schemas = former;
      } else if (replay != null) {
        replay.listings().inferred(index, schemas);
      }
    }
  }

  static final class Draw {
    private Draw() {}

    @Advice.OnMethodExit
    static void exit(
        @Advice.Return(readOnly = false, typing = Assigner.Typing.DYNAMIC) Object generator) {
      generator = Seeds.inPlaceOf(generator);
    }
  }

  static final class NameStage {
    private NameStage() {}

    @Advice.OnMethodExit
    static void exit(
        @Advice.Argument(0) String prefix, @Advice.Return(readOnly = false) String id) {
      id = Seeds.stageId(prefix, id);
    }
  }

  static final class SaveModel {
    private SaveModel() {}

    @Advice.OnMethodEnter
    static void enter(
        @Advice.Argument(0) String path,
        @Advice.Argument(value = 1, readOnly = false) boolean overwrite) {
      Replay replay = Replay.current();
      overwrite |= replay != null && replay.commands().savedModelBefore(path);
    }
  }
}

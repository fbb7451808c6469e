package dev.hearth.runtime.spark.hooks;

import dev.hearth.runtime.spark.boot.DriverServices;
import dev.hearth.runtime.spark.checkpoint.CheckpointStatistics;
import dev.hearth.runtime.spark.checkpoint.Checkpoints;
import dev.hearth.runtime.store.CheckpointStore;
import java.util.Properties;
import net.bytebuddy.asm.Advice;
import org.apache.spark.ShuffleDependency;
import org.apache.spark.SparkContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.plans.logical.Statistics;
import org.jspecify.annotations.Nullable;

/**
 * Where checkpoints are asked for and needed. An advice that returns a value skips Spark's code.
 */
@SuppressWarnings("UnusedVariable") // An assignment to a parameter changes it in Spark's method.
final class CheckpointHooks {
  private CheckpointHooks() {}

  static final class SetFolder {
    private SetFolder() {}

    @Advice.OnMethodEnter(skipOn = Advice.OnNonDefaultValue.class)
    static boolean enter(
        @Advice.This SparkContext context, @Advice.Argument(0) @Nullable String folder) {
      return DriverServices.get().checkpoints().setCheckpointDir(context, folder);
    }
  }

  static final class GetFolder {
    private GetFolder() {}

    @Advice.OnMethodEnter
    static void enter() {
      CheckpointStore.noteUse();
    }
  }

  static final class MarkRdd {
    private MarkRdd() {}

    @Advice.OnMethodEnter(skipOn = Advice.OnNonDefaultValue.class)
    static boolean enter(@Advice.This RDD<?> rdd) {
      return DriverServices.get().checkpoints().checkpoint(rdd);
    }
  }

  static final class AfterJob {
    private AfterJob() {}

    @Advice.OnMethodEnter(skipOn = Advice.OnNonDefaultValue.class)
    static boolean enter(@Advice.This RDD<?> rdd) {
      return Checkpoints.afterJob(rdd);
    }
  }

  static final class Local {
    private Local() {}

    @Advice.OnMethodEnter(skipOn = Advice.OnNonDefaultValue.class)
    static boolean enter(@Advice.This RDD<?> rdd) {
      DriverServices.get().caches().localCheckpoint(rdd);
      return DriverServices.get().checkpoints().localCheckpoint(rdd);
    }

    @Advice.OnMethodExit
    static void exit(@Advice.This RDD<?> rdd, @Advice.Return(readOnly = false) RDD<?> result) {
      result = rdd;
    }
  }

  static final class BeforeJob {
    private BeforeJob() {}

    @Advice.OnMethodEnter
    static void enter(
        @Advice.Argument(0) RDD<?> rdd, @Advice.Argument(5) @Nullable Properties properties) {
      DriverServices.get().beforeJob(rdd, properties);
    }
  }

  static final class BeforeStage {
    private BeforeStage() {}

    @Advice.OnMethodEnter
    static void enter(
        @Advice.Argument(0) ShuffleDependency<?, ?, ?> shuffle,
        @Advice.Argument(3) @Nullable Properties properties) {
      DriverServices.get().beforeJob(shuffle.rdd(), properties);
    }
  }

  static final class ToRdd {
    private ToRdd() {}

    @Advice.OnMethodExit
    static void exit(@Advice.This Object query, @Advice.Return RDD<?> rdd) {
      DriverServices.get().checkpoints().queryBecame(query, rdd);
    }
  }

  static final class Size {
    private Size() {}

    @Advice.OnMethodExit
    static void exit(
        @Advice.FieldValue("rdd") RDD<?> rows, @Advice.Return(readOnly = false) Statistics result) {
      result = CheckpointStatistics.of(rows, result);
    }
  }

  static final class IsLocal {
    private IsLocal() {}

    @Advice.OnMethodExit
    static void exit(@Advice.This RDD<?> rdd, @Advice.Return(readOnly = false) boolean result) {
      result |= Checkpoints.isDurableLocal(rdd);
    }
  }
}

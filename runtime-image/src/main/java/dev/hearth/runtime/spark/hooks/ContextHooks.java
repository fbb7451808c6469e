package dev.hearth.runtime.spark.hooks;

import dev.hearth.runtime.job.CompiledPySpark;
import dev.hearth.runtime.spark.boot.DriverServices;
import dev.hearth.runtime.spark.kryo.SerializerChoice;
import net.bytebuddy.asm.Advice;
import org.apache.spark.SparkConf;
import org.apache.spark.resource.TaskResourceProfile;

/** Advice is copied into Spark's method, so each is a line or two that calls an ordinary class. */
final class ContextHooks {
  private ContextHooks() {}

  static final class MakeSerializer {
    private MakeSerializer() {}

    @Advice.OnMethodExit
    @SuppressWarnings("UnusedVariable") // The assignment changes what Spark's method returns.
    static void exit(
        @Advice.Argument(1) SparkConf conf, @Advice.Return(readOnly = false) Object made) {
      made = SerializerChoice.replace(made, conf);
    }
  }

  static final class PythonPath {
    private PythonPath() {}

    @Advice.OnMethodExit
    @SuppressWarnings("UnusedVariable") // The assignment changes what Spark's method returns.
    static void exit(@Advice.Return(readOnly = false) String path) {
      path = CompiledPySpark.inPlaceOfZips(path);
    }
  }

  static final class Create {
    private Create() {}

    @Advice.OnMethodEnter
    static void enter(@Advice.Argument(0) SparkConf conf) {
      DriverServices.get().settings().enforce(conf);
    }
  }

  /**
   * Spark allows a task's resource profile only under the cluster managers that it knows, though it
   * runs on the executors that the job has. A profile that asks for other executors stays refused.
   */
  static final class AllowTaskProfile {
    private AllowTaskProfile() {}

    @Advice.OnMethodEnter(skipOn = Advice.OnNonDefaultValue.class)
    static boolean enter(
        @Advice.Argument(0) Object profile, @Advice.FieldValue("dynamicEnabled") boolean dynamic) {
      return !dynamic && profile instanceof TaskResourceProfile;
    }

    @Advice.OnMethodExit
    @SuppressWarnings("UnusedVariable") // The assignment changes what Spark's method returns.
    static void exit(
        @Advice.Enter boolean allowed, @Advice.Return(readOnly = false) boolean result) {
      result |= allowed;
    }
  }
}

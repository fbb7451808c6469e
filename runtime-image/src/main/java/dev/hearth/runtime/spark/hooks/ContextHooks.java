package dev.hearth.runtime.spark.hooks;

import dev.hearth.runtime.spark.boot.DriverServices;
import dev.hearth.runtime.spark.kryo.SerializerChoice;
import net.bytebuddy.asm.Advice;
import org.apache.spark.SparkConf;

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

  static final class Create {
    private Create() {}

    @Advice.OnMethodEnter
    static void enter(@Advice.Argument(0) SparkConf conf) {
      DriverServices.get().settings().enforce(conf);
    }
  }
}

package dev.hearth.runtime.agent;

import dev.hearth.runtime.spark.Driver;
import net.bytebuddy.asm.Advice;
import org.apache.spark.SparkConf;

/** Advice is copied into Spark's method, so each is a line or two that calls an ordinary class. */
final class ContextAdvice {
  private ContextAdvice() {}

  static final class Create {
    private Create() {}

    @Advice.OnMethodEnter
    static void enter(@Advice.Argument(0) SparkConf conf) {
      Driver.get().settings().enforce(conf);
    }
  }
}

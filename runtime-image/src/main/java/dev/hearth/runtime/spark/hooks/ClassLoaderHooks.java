package dev.hearth.runtime.spark.hooks;

import dev.hearth.runtime.store.s3.SdkIsolation;
import java.net.URLClassLoader;
import net.bytebuddy.asm.Advice;
import org.jspecify.annotations.Nullable;

/** Advice on the class loader in which Spark puts a job's jars, on the driver and on executors. */
final class ClassLoaderHooks {
  private ClassLoaderHooks() {}

  static final class Create {
    private Create() {}

    @Advice.OnMethodEnter
    @SuppressWarnings("UnusedVariable") // Byte Buddy passes the new value on to the constructor.
    static void enter(@Advice.Argument(value = 1, readOnly = false) @Nullable ClassLoader parent) {
      parent = SdkIsolation.parentForJob(parent);
    }

    @Advice.OnMethodExit
    static void exit(@Advice.This URLClassLoader job) {
      SdkIsolation.attach(job);
    }
  }
}

package dev.hearth.runtime.spark.hooks;

import dev.hearth.runtime.spark.boot.DriverServices;
import java.util.Properties;
import net.bytebuddy.asm.Advice;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.SparkListenerEvent;
import org.jspecify.annotations.Nullable;

/** Where the job's thread makes an RDD, starts a query or submits a job. */
final class CallSiteHooks {
  private CallSiteHooks() {}

  static final class NewRdd {
    private NewRdd() {}

    @Advice.OnMethodExit
    static void exit(@Advice.This SparkContext context, @Advice.Return int id) {
      DriverServices.get().caches().callSites().rddCreated(context, id);
    }
  }

  static final class PostEvent {
    private PostEvent() {}

    @Advice.OnMethodEnter
    static void enter(@Advice.Argument(0) SparkListenerEvent event) {
      DriverServices.get().caches().callSites().posted(event);
    }
  }

  static final class SubmitJob {
    private SubmitJob() {}

    @Advice.OnMethodEnter
    static void enter(@Advice.Argument(5) @Nullable Properties properties) {
      DriverServices.get().caches().callSites().submitting(properties);
    }
  }
}

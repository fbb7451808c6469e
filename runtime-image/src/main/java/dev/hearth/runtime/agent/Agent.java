package dev.hearth.runtime.agent;

import dev.hearth.protocol.Env;
import dev.hearth.runtime.job.Place;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Installs all of the hooks, or none and says why. */
public final class Agent {
  private static volatile @Nullable String problem = "The JVM was started without Hearth's agent";

  private Agent() {}

  public static void premain(@Nullable String unused, Instrumentation instrumentation)
      throws IOException {
    ClassLoader loader = ClassLoader.getSystemClassLoader();
    boolean executor = Place.optional(Env.EXECUTOR_ID).isPresent();
    // The driver speaks for the executors too: they run the same image.
    List<Hook> checked =
        executor
            ? Hooks.ON_EXECUTORS
            : Stream.concat(Hooks.ON_DRIVER.stream(), Hooks.ON_EXECUTORS.stream()).toList();
    List<Hook> missing = SparkCheck.missing(checked, loader);
    problem = missing.isEmpty() ? null : "This Spark has no method " + missing.get(0);
    if (missing.isEmpty()) {
      instrumentation.addTransformer(
          new Weaver(executor ? Hooks.ON_EXECUTORS : Hooks.ON_DRIVER, loader, Agent::fail));
    }
  }

  private static void fail(String reason) {
    problem = reason;
    System.err.println(reason);
  }

  /** Why the manifest's policies do not hold in this JVM; null when they do. */
  public static @Nullable String problem() {
    return problem;
  }
}

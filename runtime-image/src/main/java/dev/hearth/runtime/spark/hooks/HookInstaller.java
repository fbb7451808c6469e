package dev.hearth.runtime.spark.hooks;

import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Adds the hooks to Spark's classes, as they load or ahead of time. */
public final class HookInstaller {
  private HookInstaller() {}

  /** Installs all the hooks of this process, or installs none and tells {@code onProblem} why. */
  public static void install(
      Instrumentation instrumentation, boolean executor, Consumer<String> onProblem)
      throws IOException {
    ClassLoader loader = ClassLoader.getSystemClassLoader();
    List<Hook> missing = SparkCheck.missing(Hooks.ALL, loader);
    if (missing.isEmpty()) {
      List<Hook> hooks = executor ? Hooks.ON_EXECUTORS : Hooks.ON_DRIVER;
      instrumentation.addTransformer(new Weaver(hooks, loader, onProblem));
    } else {
      onProblem.accept("This Spark has no method " + missing.get(0));
    }
  }

  /** The changed classes of the Spark on the class path, by the names of their files. */
  public static Map<String, byte[]> wovenClasses() throws IOException {
    ClassLoader loader = ClassLoader.getSystemClassLoader();
    List<Hook> missing = SparkCheck.missing(Hooks.ALL, loader);
    if (!missing.isEmpty()) {
      throw new IllegalStateException("This Spark lacks " + missing);
    }
    Map<String, byte[]> classes = new TreeMap<>();
    Weaver.byClassFile(Hooks.ALL)
        .forEach((type, hooks) -> classes.put(type + ".class", Weaver.weave(hooks, loader)));
    return classes;
  }
}

package dev.hearth.runtime.spark.hooks;

import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Adds the hooks to Spark's classes, as they load or ahead of time. */
public final class HookInstaller {
  private HookInstaller() {}

  /**
   * Installs all the hooks of this process, or installs none and tells {@code onProblem} why.
   *
   * @param jar the one that holds this package, whose classes are checked against Spark's
   */
  public static void install(
      Instrumentation instrumentation, Path jar, boolean executor, Consumer<String> onProblem)
      throws IOException {
    ClassLoader loader = ClassLoader.getSystemClassLoader();
    List<String> missing = missing(jar);
    if (missing.isEmpty()) {
      List<Hook> hooks = executor ? Hooks.ON_EXECUTORS : Hooks.ALL;
      instrumentation.addTransformer(new Weaver(hooks, loader, onProblem));
    } else {
      onProblem.accept("This Spark lacks " + missing.get(0));
    }
  }

  /**
   * What the Spark on the class path lacks of all that Hearth relies on.
   *
   * @param jar as for {@link #install}
   */
  public static List<String> missing(Path jar) throws IOException {
    return SparkCheck.missing(Hooks.ALL, jar, ClassLoader.getSystemClassLoader());
  }

  /** The changed classes of that Spark, by the names of their files. It must lack nothing. */
  public static Map<String, byte[]> wovenClasses() {
    ClassLoader loader = ClassLoader.getSystemClassLoader();
    Map<String, byte[]> classes = new TreeMap<>();
    // A Spark may come without MLlib.
    Weaver.byClassFile(Hooks.ALL.stream().filter(Hook::isInThisSpark).toList())
        .forEach((type, hooks) -> classes.put(type + ".class", Weaver.weave(hooks, loader)));
    return classes;
  }
}

package dev.hearth.runtime.spark.hooks;

import java.util.regex.Pattern;
import org.apache.spark.package$;
import org.slf4j.LoggerFactory;

/**
 * Puts off the registering of MLlib's internal SQL functions until a query looks for an internal
 * function. Spark registers them when it makes the first session. That loads Scala's reflection,
 * which takes a third of the driver's start, and which many jobs never need.
 */
public final class MlFunctions {
  static final String EXTENSION = "sql.ml.InternalFunctionRegistration";
  static final String REGISTRY = "sql.catalyst.analysis.FunctionRegistry$";

  /** In these, the extension only initialises its companion object. A later one may do more. */
  private static final Pattern KNOWN_SPARKS = Pattern.compile("4\\.[0-3]\\..*");

  private static volatile boolean deferred;

  private MlFunctions() {}

  /** Whether Spark is to skip the extension. */
  public static boolean defer() {
    deferred = KNOWN_SPARKS.matcher(package$.MODULE$.SPARK_VERSION()).matches();
    return deferred;
  }

  /** The JVM initialises the object once, and makes other threads wait until it has. */
  public static void register() {
    if (!deferred || isCalledWhileRegistering()) {
      return;
    }
    try {
      Class.forName("org.apache.spark." + EXTENSION + "$");
    } catch (ClassNotFoundException | LinkageError e) {
      // Spark, too, only warns of an extension that fails.
      LoggerFactory.getLogger(MlFunctions.class).warn("Could not register MLlib's functions", e);
    }
    deferred = false;
  }

  /**
   * The registry and the extension both ask for the registry while they add their functions. Such a
   * call must not end the deferral, or other threads would find the functions half registered.
   */
  private static boolean isCalledWhileRegistering() {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames.anyMatch(
                    frame ->
                        frame.getMethodName().equals("<clinit>")
                            && (frame.getClassName().endsWith(REGISTRY)
                                || frame.getClassName().endsWith(EXTENSION + "$"))));
  }
}

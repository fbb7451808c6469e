package dev.hearth.runtime.spark.fingerprint;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.Optional;
import org.apache.spark.api.python.PythonFunction;
import scala.reflect.ClassTag;

/** A Python function, which reaches the JVM as a pickle of its code and of all that it captured. */
final class PythonCode {
  private static final List<String> IMPURE_NAMES =
      List.of("random", "time", "now", "utcnow", "today", "uuid1", "uuid4", "secrets", "urandom");

  private PythonCode() {}

  static Object[] of(PythonFunction function) {
    byte[] pickle = (byte[]) function.command().toArray(ClassTag.Byte());
    String text = new String(pickle, ISO_8859_1);
    if (holds(text, "pyspark.accumulators")) {
      throw NotReusableException.accumulator();
    }
    for (String name : IMPURE_NAMES) {
      if (holds(text, name)) {
        throw new NotReusableException(
            "its Python code uses the name "
                + name
                + ", so it may give other values in another attempt");
      }
    }
    return new Object[] {pickle, function.pythonVer(), function.broadcastVars().toArray()};
  }

  /** The first name in it that stands for the clock or for random numbers. */
  static Optional<String> impureName(PythonFunction function) {
    String text = new String((byte[]) function.command().toArray(ClassTag.Byte()), ISO_8859_1);
    return IMPURE_NAMES.stream().filter(name -> holds(text, name)).findFirst();
  }

  /** A pickle gives a short string as an opcode, a length and the text. */
  private static boolean holds(String pickle, String name) {
    return pickle.contains("\u008c" + (char) name.length() + name);
  }
}

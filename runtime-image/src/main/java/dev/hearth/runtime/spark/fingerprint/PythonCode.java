package dev.hearth.runtime.spark.fingerprint;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.python.PythonBroadcast;
import org.apache.spark.api.python.PythonFunction;
import org.apache.spark.broadcast.Broadcast;
import scala.reflect.ClassTag;

/** A Python function, which reaches the JVM as a pickle of its code and of all that it captured. */
final class PythonCode {
  private static final List<String> IMPURE_NAMES =
      List.of("random", "time", "now", "utcnow", "today", "uuid1", "uuid4", "secrets", "urandom");

  private static final int LONGEST_REFERENCE = 128;
  private static final int LARGEST_SEARCHED = 64 << 20;

  private PythonCode() {}

  static Object[] of(PythonFunction function) {
    byte[] pickle = (byte[]) function.command().toArray(ClassTag.Byte());
    String text = code(function);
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
    String text = code(function);
    return IMPURE_NAMES.stream().filter(name -> holds(text, name)).findFirst();
  }

  /**
   * PySpark broadcasts a pickle of over 1 MiB, and the command is then only a reference to that.
   */
  private static String code(PythonFunction function) {
    String command = new String((byte[]) function.command().toArray(ClassTag.Byte()), ISO_8859_1);
    if (command.length() > LONGEST_REFERENCE || !holds(command, "_from_id")) {
      return command;
    }
    if (SparkEnv.get().serializerManager().encryptionEnabled()) {
      throw new NotReusableException("its Python function is large, and stored encrypted");
    }
    StringBuilder code = new StringBuilder();
    for (Broadcast<PythonBroadcast> broadcast : function.broadcastVars()) {
      Path file = Path.of(broadcast.value().path());
      try {
        if (code.length() + Files.size(file) > LARGEST_SEARCHED) {
          throw new NotReusableException("its Python function captures more than 64 MiB");
        }
        code.append(Files.readString(file, ISO_8859_1));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return code.toString();
  }

  /** A pickle gives a short string as an opcode, a length and the text. */
  private static boolean holds(String pickle, String name) {
    return pickle.contains("\u008c" + (char) name.length() + name);
  }
}

package dev.hearth.runtime.spark.fingerprint;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.python.PythonBroadcast;
import org.apache.spark.api.python.PythonFunction;
import org.apache.spark.broadcast.Broadcast;
import scala.reflect.ClassTag;

/** A Python function, which reaches the JVM as a pickle of its code and of all that it captured. */
public final class PythonCode {
  private static final List<String> IMPURE_NAMES =
      List.of("random", "time", "now", "utcnow", "today", "uuid1", "uuid4", "secrets", "urandom");

  private static final Pattern BY_POSITION =
      Pattern.compile("RDD\\.zipWith(Index|UniqueId)|RDD(Range|Stratified)?Sampler");

  /** In a pickle: a function that is named or remembered, called with one integer. */
  private static final Pattern CALL_WITH_NUMBER =
      Pattern.compile("(?s)(?:_from_id\\x94\\x93\\x94|h.|j.{4})(K.|M..|J.{4})\\x85\\x94R");

  /** A pickle starts with its length, which changes with the width of an id. */
  private static final String FIRST_FRAME = "(?s)^\\x80.\\x95.{8}";

  private static final int LONGEST_REFERENCE = 128;
  private static final int LARGEST_SEARCHED = 64 << 20;

  private PythonCode() {}

  static Object[] of(PythonFunction function) {
    String text = code(function);
    if (usesAccumulator(text)) {
      throw NotReusableException.accumulator();
    }
    Optional<String> impure = impurity(text);
    if (impure.isPresent()) {
      throw new NotReusableException(impure.get());
    }
    return new Object[] {
      pickle(function), function.pythonVer(), function.broadcastVars().toArray()
    };
  }

  static byte[] pickle(PythonFunction function) {
    return (byte[]) function.command().toArray(ClassTag.Byte());
  }

  public static boolean usesAccumulator(String code) {
    return holds(code, "pyspark.accumulators");
  }

  /** Why the code may give other values each time, if it may. */
  public static Optional<String> impurity(String code) {
    return IMPURE_NAMES.stream()
        .filter(name -> holds(code, name))
        .findFirst()
        .map(
            name ->
                "its Python code uses the name "
                    + name
                    + ", so it may give other values in another attempt");
  }

  /** Whether the code is one of PySpark's own operations that number or sample records. */
  public static boolean followsPosition(String code) {
    return BY_POSITION.matcher(code).find();
  }

  /**
   * The function's pickle and its broadcasts, without the broadcasts' ids, which count everything
   * that the driver has broadcast before.
   */
  public static Object[] withoutBroadcastIds(PythonFunction function) {
    String pickle = new String(pickle(function), ISO_8859_1);
    Map<Long, Broadcast<?>> unseen = new TreeMap<>();
    function.broadcastVars().forEach(broadcast -> unseen.put(broadcast.id(), broadcast));
    Set<Long> ids = Set.copyOf(unseen.keySet());
    List<Object> parts = new ArrayList<>(List.of(function.pythonVer()));
    int end = 0;
    for (Matcher call = CALL_WITH_NUMBER.matcher(pickle); !ids.isEmpty() && call.find(); ) {
      long id = littleEndian(call.group(1).substring(1));
      if (ids.contains(id)) {
        Broadcast<?> broadcast = unseen.remove(id);
        if (broadcast == null) {
          // A pickle holds each broadcast once, so one of these calls is something else.
          return new Object[] {pickle, function.broadcastVars().toArray()};
        }
        parts.add(pickle.substring(end, call.start(1)).replaceFirst(FIRST_FRAME, ""));
        parts.add(broadcast);
        end = call.end(1);
      }
    }
    parts.add(pickle.substring(end));
    return unseen.isEmpty()
        ? parts.toArray()
        : new Object[] {pickle, function.broadcastVars().toArray()};
  }

  private static long littleEndian(String bytes) {
    long value = 0;
    for (int i = bytes.length() - 1; i >= 0; i--) {
      value = value << Byte.SIZE | bytes.charAt(i);
    }
    return value;
  }

  /** The first name in it that stands for the clock or for random numbers. */
  static Optional<String> impureName(PythonFunction function) {
    String text = code(function);
    return IMPURE_NAMES.stream().filter(name -> holds(text, name)).findFirst();
  }

  /**
   * PySpark broadcasts a pickle of over 1 MiB, and the command is then only a reference to that.
   */
  public static String code(PythonFunction function) {
    String command = new String(pickle(function), ISO_8859_1);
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

package dev.hearth.runtime.spark.fingerprint;

import dev.hearth.runtime.job.Text;
import java.security.MessageDigest;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.api.python.PythonFunction;
import org.jspecify.annotations.Nullable;

/** What hearth_functions.py has found each pickled function to do, wherever it is written. */
public final class PythonFunctions {
  /** An older function counts by its pickle and by the whole program. */
  private static final int REMEMBERED = 100_000;

  private static final Map<String, Identity> BY_PICKLE = new LinkedHashMap<>();
  private static volatile boolean wanted;

  private record Identity(String digest, List<Long> broadcasts) {}

  private PythonFunctions() {}

  /** Until this is called, no function is pickled a second time. */
  public static void want() {
    wanted = true;
  }

  /** Called by hearth_functions.py. */
  public static boolean areWanted() {
    return wanted;
  }

  /** Called by hearth_functions.py, with the ids of the function's broadcasts between spaces. */
  public static synchronized void identify(String pickleDigest, String digest, String broadcasts) {
    BY_PICKLE.remove(pickleDigest);
    BY_PICKLE.put(
        pickleDigest,
        new Identity(
            digest,
            Stream.of(broadcasts.split(" "))
                .filter(id -> !id.isEmpty())
                .map(Long::valueOf)
                .toList()));
    if (BY_PICKLE.size() > REMEMBERED) {
      BY_PICKLE.remove(BY_PICKLE.keySet().iterator().next());
    }
  }

  /** What stands for a function in a digest; empty if Python has not identified it. */
  public static Optional<Object[]> partsOf(PythonFunction function) {
    MessageDigest pickle = Text.sha256();
    pickle.update(PythonCode.pickle(function));
    Identity identity = find(Text.hex(pickle));
    Map<Long, Object> broadcasts = new HashMap<>();
    function.broadcastVars().forEach(broadcast -> broadcasts.put(broadcast.id(), broadcast));
    if (identity == null || !broadcasts.keySet().containsAll(identity.broadcasts())) {
      return Optional.empty();
    }
    return Optional.of(
        Stream.concat(
                Stream.of(function.pythonVer(), identity.digest()),
                identity.broadcasts().stream().map(broadcasts::get))
            .toArray());
  }

  private static synchronized @Nullable Identity find(String pickleDigest) {
    return BY_PICKLE.get(pickleDigest);
  }
}

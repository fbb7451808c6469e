package dev.hearth.runtime.spark.journal;

import dev.hearth.runtime.job.CallSites;
import dev.hearth.runtime.job.ScriptLines;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Gives Spark the same seeds and ids in every attempt, by the line of the program that draws. */
public final class Seeds {
  /** Spark draws for its own purposes too, in an order that no two runs share. */
  private static final Pattern DRAWS_FOR_THE_JOB =
      Pattern.compile(
          "org\\.apache\\.spark\\.(sql\\.(functions|.*Dataset|.*DataFrame|catalyst\\.(expressions|analysis))"
              + "|rdd\\.|api\\.java\\.|mllib\\.|ml\\.).*");

  private static final int NEAREST_CALLERS = 5;

  private Seeds() {}

  /** A generator of the same class, for one draw. */
  public static Object inPlaceOf(Object generator) {
    if (Replay.current() == null) {
      return generator;
    }
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames
                    .limit(NEAREST_CALLERS)
                    .filter(frame -> DRAWS_FOR_THE_JOB.matcher(frame.getClassName()).matches())
                    .findFirst())
        .flatMap(caller -> draw(caller.getMethodName()))
        .<Object>map(
            seed ->
                generator instanceof Random
                    ? new Random(seed)
                    : new scala.util.Random(seed.longValue()))
        .orElse(generator);
  }

  /** The id of an ML stage, which ends up in its closures. */
  public static String stageId(String prefix, String drawn) {
    return draw(prefix)
        .map(seed -> prefix + "_" + String.format(Locale.ROOT, "%012x", seed >>> 16))
        .orElse(drawn);
  }

  /** Called by hearth_seeds.py. Null in a job that keeps no journal. */
  public static @Nullable Long forPython() {
    return draw("Python").orElse(null);
  }

  private static Optional<Long> draw(String purpose) {
    Replay replay = Replay.current();
    return replay == null || !replay.attempt.scopes.follows()
        ? Optional.empty()
        : Optional.of(
            replay.attempt.journal().seed(ScriptLines.anchorOf(CallSites.here()) + " " + purpose));
  }
}

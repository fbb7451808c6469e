package dev.hearth.e2e.benchmark;

import dev.hearth.e2e.local.Job;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Medians, and the file that the results go to. A missed target is printed, and fails nothing. */
final class Figures {
  static final int TIMES = Integer.getInteger("hearth.times", 5);

  private Figures() {}

  /** Of the facts whose names start so, leaving out the first time, which warms the JVM up. */
  static double median(Map<String, String> facts, IntFunction<String> name) {
    double[] values =
        IntStream.rangeClosed(1, TIMES)
            .mapToDouble(time -> Double.parseDouble(facts.get(name.apply(time))))
            .sorted()
            .toArray();
    return values[values.length / 2];
  }

  static void report(String line) throws IOException {
    System.out.println(line);
    Files.writeString(
        Job.ROOT.resolve("e2e/target/benchmarks.txt"),
        line + "\n",
        StandardOpenOption.CREATE,
        StandardOpenOption.APPEND);
  }

  static void ratio(String what, double baseline, double hearth, double target) throws IOException {
    report(
        String.format(
            Locale.ROOT,
            "%s: baseline %.0f ms, Hearth %.0f ms, %.2f times as fast; target %.2f %s",
            what,
            baseline,
            hearth,
            baseline / hearth,
            target,
            baseline / hearth >= target ? "met" : "MISSED"));
  }
}

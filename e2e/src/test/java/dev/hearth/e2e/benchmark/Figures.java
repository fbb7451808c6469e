package dev.hearth.e2e.benchmark;

import dev.hearth.e2e.local.Job;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Medians, and the file that the results go to. A missed target is printed, and fails nothing. */
final class Figures {
  static final int TIMES = Integer.getInteger("hearth.times", 5);

  private Figures() {}

  /**
   * The facts that are named for the times from 1. A time 0, which warms the JVM up, is left out.
   */
  static List<Double> of(Map<String, String> facts, IntFunction<String> name) {
    return IntStream.rangeClosed(1, TIMES)
        .mapToObj(time -> Double.valueOf(facts.get(name.apply(time))))
        .toList();
  }

  static double median(List<Double> values) {
    return values.stream().sorted().toList().get(values.size() / 2);
  }

  static void report(String line) throws IOException {
    System.out.println(line);
    Files.writeString(
        Job.ROOT.resolve("e2e/target/benchmarks.txt"),
        line + "\n",
        StandardOpenOption.CREATE,
        StandardOpenOption.APPEND);
  }

  static void ratio(String what, List<Double> baseline, List<Double> hearth, double target)
      throws IOException {
    double ratio = median(baseline) / median(hearth);
    report(
        String.format(
            Locale.ROOT,
            "%s: baseline %s, Hearth %s, %.2f times as fast; target %.2f %s",
            what,
            millis(baseline),
            millis(hearth),
            ratio,
            target,
            verdict(ratio >= target)));
  }

  static void atMost(String what, double figure, double target) throws IOException {
    report(
        String.format(
            Locale.ROOT,
            "%s: %.2f; target %.2f %s",
            what,
            figure,
            target,
            verdict(figure <= target)));
  }

  static String millis(List<Double> times) {
    return String.format(
        Locale.ROOT,
        "%.0f ms (%.0f to %.0f)",
        median(times),
        Collections.min(times),
        Collections.max(times));
  }

  private static String verdict(boolean met) {
    return met ? "met" : "MISSED";
  }
}

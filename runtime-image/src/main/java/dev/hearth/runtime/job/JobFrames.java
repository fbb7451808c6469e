package dev.hearth.runtime.job;

import java.net.URL;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Tells the job's own frames in a JVM stack from those of its libraries. */
final class JobFrames {
  /** Known by name, because a fat jar holds them beside the job's classes. */
  private static final List<String> LIBRARIES =
      List.of(
          "org.apache.",
          "org.graphframes.",
          "io.delta.",
          "io.netty.",
          "ml.dmlc.",
          "com.amazonaws.",
          "software.amazon.",
          "com.fasterxml.",
          "com.google.",
          "com.sun.",
          "javax.",
          "kotlin.",
          "breeze.",
          "org.codehaus.",
          "org.sparkproject.",
          "org.springframework.");

  private static final List<String> SPARKS_LIBRARIES =
      List.of(
          "org.apache.spark.ml.",
          "org.apache.spark.mllib.",
          "org.apache.spark.graphx.",
          "org.apache.spark.sql.delta.");

  private static final Map<String, String> JARS = new ConcurrentHashMap<>();

  private JobFrames() {}

  /**
   * The innermost line of the job's own. The outermost frame that may be the job's, a main method
   * or a thread's task, says which code that is: the code in its jar or in its top package.
   */
  static Optional<CallSite> callSite(List<StackTraceElement> stack) {
    List<StackTraceElement> candidates = stack.stream().filter(JobFrames::mayBeJobs).toList();
    if (candidates.isEmpty()) {
      return Optional.empty();
    }
    String entry = candidates.get(candidates.size() - 1).getClassName();
    return candidates.stream()
        .filter(frame -> belongTogether(frame.getClassName(), entry))
        .findFirst()
        .map(
            own -> {
              List<StackTraceElement> called = stack.subList(0, stack.indexOf(own));
              return new CallSite(
                  line(own), hasLibrary(called), firstOutsideSpark(called).orElse(null));
            });
  }

  static boolean hasLibrary(List<StackTraceElement> frames) {
    return frames.stream()
        .anyMatch(frame -> isOutsideSpark(frame) || startsWithAny(frame, SPARKS_LIBRARIES));
  }

  static Optional<String> firstOutsideSpark(List<StackTraceElement> frames) {
    return frames.stream().filter(JobFrames::isOutsideSpark).findFirst().map(JobFrames::line);
  }

  /** Generated classes and native methods have no line to name. */
  private static boolean isOutsideSpark(StackTraceElement frame) {
    return frame.getFileName() != null
        && frame.getLineNumber() > 0
        && CallSites.isJobs(frame.getClassName());
  }

  private static boolean mayBeJobs(StackTraceElement frame) {
    return isOutsideSpark(frame)
        && (frame.getClassName().startsWith("org.apache.spark.examples.")
            || !startsWithAny(frame, LIBRARIES));
  }

  private static boolean startsWithAny(StackTraceElement frame, List<String> prefixes) {
    return prefixes.stream().anyMatch(frame.getClassName()::startsWith);
  }

  private static boolean belongTogether(String one, String other) {
    return topPackage(one).equals(topPackage(other)) || jarOf(one).equals(jarOf(other));
  }

  private static List<String> topPackage(String className) {
    List<String> parts = Arrays.asList(className.split("\\.", -1));
    return parts.subList(0, Math.min(2, parts.size() - 1));
  }

  /** Empty for a class that this thread cannot find. */
  private static String jarOf(String className) {
    return JARS.computeIfAbsent(
        className,
        name -> {
          String file = name.replace('.', '/') + ".class";
          ClassLoader loader = Thread.currentThread().getContextClassLoader();
          URL found = loader == null ? null : loader.getResource(file);
          return found == null ? "" : found.toString().replace(file, "");
        });
  }

  private static String line(StackTraceElement frame) {
    return frame.getFileName() + ":" + frame.getLineNumber();
  }
}

package dev.hearth.runtime.job;

import java.util.List;

/** Finds the line of the job's own code that made a call. */
public final class CallSites {
  private static final List<String> NOT_THE_JOBS =
      List.of(
          "org.apache.spark.",
          "org.apache.hadoop.",
          "com.esotericsoftware.",
          "com.twitter.chill.",
          "scala.",
          "java.",
          "jdk.",
          "sun.",
          "py4j.",
          "dev.hearth.runtime.");

  private static final ThreadLocal<String> SCRIPT_LINE = new ThreadLocal<>();

  private CallSites() {}

  /**
   * Such as "PageRank.java:31". A call from inside a library counts at the line that entered it.
   */
  public static String here() {
    String scriptLine = SCRIPT_LINE.get();
    if (scriptLine != null) {
      return Text.cut(scriptLine, 120);
    }
    return StackWalker.getInstance()
        .walk(frames -> frames.filter(frame -> isJobs(frame.getClassName())).findFirst())
        .map(frame -> Text.cut(frame.getFileName() + ":" + frame.getLineNumber(), 120))
        .orElse("unknown");
  }

  /** Gives this thread's place in a program that is not on the JVM's stack: Python or SQL. */
  public static void inScript(String line) {
    SCRIPT_LINE.set(line);
  }

  /** Whether a method of this name is among the nearest callers. */
  public static boolean within(String className, String method) {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames
                    .limit(8)
                    .anyMatch(
                        frame ->
                            frame.getMethodName().equals(method)
                                && frame.getClassName().equals(className)));
  }

  public static boolean isJobs(String className) {
    return className.startsWith("org.apache.spark.examples.")
        || NOT_THE_JOBS.stream().noneMatch(className::startsWith);
  }
}

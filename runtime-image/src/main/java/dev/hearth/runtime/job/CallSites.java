package dev.hearth.runtime.job;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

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

  private static final List<String> TABLE_FORMATS =
      List.of("org.apache.spark.sql.delta.", "org.apache.iceberg.", "org.apache.hudi.");

  private static final ThreadLocal<@Nullable CallSite> SCRIPT_LINE = new ThreadLocal<>();
  private static volatile @Nullable CallSite latestScriptLine;
  private static volatile @Nullable Thread program;

  private CallSites() {}

  /** Such as "PageRank.java:31". */
  public static String here() {
    return locate().line();
  }

  /**
   * A call from inside a library counts at the line that entered it. A call from a pool of Spark's
   * or of a library counts at the line where the program waits.
   */
  public static CallSite locate() {
    CallSite script = SCRIPT_LINE.get();
    if (script != null) {
      return JobFrames.hasLibrary(belowScript()) ? script.throughLibrary() : script;
    }
    CallSite latest = latestScriptLine;
    if (latest != null) {
      return latest.throughLibrary();
    }
    List<StackTraceElement> stack = stackOf(Thread.currentThread());
    return JobFrames.callSite(stack)
        .or(
            () ->
                Optional.ofNullable(program)
                    .flatMap(thread -> JobFrames.callSite(stackOf(thread)))
                    .map(CallSite::throughLibrary))
        .or(() -> JobFrames.firstOutsideSpark(stack).map(CallSite::at))
        .orElse(CallSite.UNKNOWN);
  }

  /** The job's own line in an exception's stack. */
  public static Optional<String> in(Throwable thrown) {
    return JobFrames.callSite(List.of(thrown.getStackTrace())).map(CallSite::line);
  }

  /** Names the thread that runs the job's main method. */
  public static void programRunsOn(Thread thread) {
    program = thread;
  }

  /** Gives this thread's place in a program that is not on the JVM's stack: Python or SQL. */
  public static void inScript(String line) {
    inScript(line, false, null);
  }

  /** Called by hearth_call_sites.py. The arguments are those of {@link CallSite}. */
  public static void inScript(String line, boolean inLibrary, @Nullable String libraryLine) {
    CallSite site = new CallSite(line, inLibrary, libraryLine);
    SCRIPT_LINE.set(site);
    latestScriptLine = site;
  }

  /** Whether a script made this call itself, with no library of the JVM in between. */
  public static boolean isFromScript() {
    return SCRIPT_LINE.get() != null && !JobFrames.hasLibrary(belowScript());
  }

  private static List<StackTraceElement> belowScript() {
    return stackOf(Thread.currentThread()).stream()
        .takeWhile(frame -> !frame.getClassName().startsWith("py4j."))
        .toList();
  }

  private static List<StackTraceElement> stackOf(Thread thread) {
    return List.of(thread.getStackTrace());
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

  /** Whether Delta, Iceberg or Hudi made this call. */
  public static boolean isFromTableFormat() {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames.anyMatch(
                    frame -> TABLE_FORMATS.stream().anyMatch(frame.getClassName()::startsWith)));
  }

  /** Whether a class came with the job, as its own code or as a library. */
  public static boolean isJobs(String className) {
    return className.startsWith("org.apache.spark.examples.")
        || NOT_THE_JOBS.stream().noneMatch(className::startsWith);
  }
}

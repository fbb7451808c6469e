package dev.hearth.runtime.job;

import org.jspecify.annotations.Nullable;

/**
 * Where a call was made.
 *
 * @param line the line of the job's own code, such as "PageRank.java:31"
 * @param inLibrary whether that line only entered a library, and the library made the call
 * @param libraryLine the library's own line, unless the library is part of Spark
 */
public record CallSite(String line, boolean inLibrary, @Nullable String libraryLine) {
  public static final CallSite UNKNOWN = at("unknown");

  public CallSite {
    line = Text.cut(line, 120);
  }

  public static CallSite at(String line) {
    return new CallSite(line, false, null);
  }

  CallSite throughLibrary() {
    return new CallSite(line, true, libraryLine);
  }
}

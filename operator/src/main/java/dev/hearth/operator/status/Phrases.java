package dev.hearth.operator.status;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hearth.operator.plan.Size;
import dev.hearth.protocol.DatasetReport;

/** Small pieces of sentences. */
public final class Phrases {
  private Phrases() {}

  public static String time(long millis) {
    if (millis < 1000) {
      return millis == 0 ? "0s" : millis + "ms";
    }
    long seconds = (millis + 500) / 1000;
    if (seconds < 120) {
      return seconds + "s";
    }
    return seconds < 3600
        ? "%dm%ds".formatted(seconds / 60, seconds % 60)
        : "%dh%dm".formatted(seconds / 3600, seconds / 60 % 60);
  }

  public static String size(long bytes) {
    return bytes < 10 << 10 ? count(bytes, "byte") : Size.about(bytes);
  }

  public static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  /**
   * Makes text from outside safe for a terminal, and cuts it to a size in bytes as the API server
   * stores them.
   */
  public static String clip(String text, int bytes) {
    StringBuilder kept = new StringBuilder();
    for (int at = 0; at < text.length(); ) {
      int c = text.codePointAt(at);
      at += Character.charCount(c);
      bytes -= storedSize(c);
      if (bytes < 0) {
        return kept + "...";
      }
      boolean unsafe =
          (Character.isISOControl(c) && c != '\n') || Character.getType(c) == Character.SURROGATE;
      kept.appendCodePoint(unsafe ? ' ' : c);
    }
    return kept.toString();
  }

  public static String subject(DatasetReport dataset) {
    return dataset.name() + " (" + dataset.callSite() + ")";
  }

  public static int storedSize(String text) {
    return text.codePoints().map(Phrases::storedSize).sum();
  }

  // Go's JSON writes these three, and the Unicode line separators, as six-byte escapes.
  private static int storedSize(int c) {
    if (c == '<' || c == '>' || c == '&' || c == 0x2028 || c == 0x2029) {
      return 6;
    }
    return c == '"' || c == '\\' || c == '\n' ? 2 : Character.toString(c).getBytes(UTF_8).length;
  }
}

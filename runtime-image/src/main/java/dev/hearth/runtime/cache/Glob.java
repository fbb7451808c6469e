package dev.hearth.runtime.cache;

/** A pattern in which {@code *} stands for any text, {@code ?} for one character, and no more. */
final class Glob {
  private Glob() {}

  /** Backs up to the last star only, so that no pattern takes more than quadratic time. */
  static boolean matches(String glob, String text) {
    int[] pattern = glob.codePoints().toArray();
    int[] input = text.codePoints().toArray();
    int p = 0;
    int i = 0;
    int star = -1;
    int resume = 0;
    while (i < input.length) {
      if (p < pattern.length && pattern[p] == '*') {
        star = p++;
        resume = i;
      } else if (p < pattern.length && (pattern[p] == '?' || pattern[p] == input[i])) {
        p++;
        i++;
      } else if (star >= 0) {
        p = star + 1;
        i = ++resume;
      } else {
        return false;
      }
    }
    while (p < pattern.length && pattern[p] == '*') {
      p++;
    }
    return p == pattern.length;
  }
}

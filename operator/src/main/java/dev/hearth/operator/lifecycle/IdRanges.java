package dev.hearth.operator.lifecycle;

import static java.util.Objects.requireNonNullElse;

import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A set of executor ids as short text, such as 1-3,5. */
final class IdRanges {
  private static final Pattern RANGE = Pattern.compile("([0-9]{1,6})(?:-([0-9]{1,6}))?");

  private IdRanges() {}

  static NavigableSet<Integer> parse(@Nullable String text) {
    NavigableSet<Integer> ids = new TreeSet<>();
    for (Matcher range = RANGE.matcher(requireNonNullElse(text, "")); range.find(); ) {
      int last = Integer.parseInt(requireNonNullElse(range.group(2), range.group(1)));
      IntStream.rangeClosed(Integer.parseInt(range.group(1)), last).forEach(ids::add);
    }
    return ids;
  }

  static @Nullable String format(NavigableSet<Integer> ids) {
    StringBuilder text = new StringBuilder();
    for (int id : ids) {
      if (!ids.contains(id - 1)) {
        text.append(text.isEmpty() ? "" : ",").append(id);
      } else if (!ids.contains(id + 1)) {
        text.append('-').append(id);
      }
    }
    return text.isEmpty() ? null : text.toString();
  }
}

package dev.hearth.operator.plan;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hearth.protocol.Level;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads what a manifest may spell in several ways. */
public final class Values {
  private static final Pattern DURATION_PART = Pattern.compile("([0-9]+)([dhms])");

  private Values() {}

  /** Text, or a number or boolean that was left unquoted. */
  static String text(String field, @Nullable JsonNode value) {
    if (value == null || value.isNull() || value.isContainerNode()) {
      throw new InvalidSpecException(
          field, "must be text, a number or a boolean; put it in quotes");
    }
    return value.isFloatingPointNumber()
        ? value.decimalValue().stripTrailingZeros().toPlainString()
        : value.asText();
  }

  static Level level(String text) {
    String name = text.toUpperCase(Locale.ROOT).replace("STORAGELEVEL.", "");
    return Level.valueOf(name.equals("MEMORY_AND_DISK_DESER") ? "MEMORY_AND_DISK" : name);
  }

  /** A time that matches {@link Spellings#DURATION}. */
  public static Duration duration(String text) {
    Duration sum = Duration.ZERO;
    for (Matcher part = DURATION_PART.matcher(text); part.find(); ) {
      ChronoUnit unit =
          switch (part.group(2)) {
            case "d" -> ChronoUnit.DAYS;
            case "h" -> ChronoUnit.HOURS;
            case "m" -> ChronoUnit.MINUTES;
            default -> ChronoUnit.SECONDS;
          };
      sum = sum.plus(Long.parseLong(part.group(1)), unit);
    }
    return sum;
  }
}

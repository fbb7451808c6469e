package dev.hearth.operator.plan;

import dev.hearth.api.Spellings;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A number of bytes. Every unit is binary, so 4G is 4Gi, as it is to the JVM. */
public record Size(long bytes) {
  public static final Size ZERO = new Size(0);

  private static final Pattern SPELLING = Pattern.compile(Spellings.SIZE);
  private static final String UNITS = "KMGT";
  private static final Size MOST = new Size(64L << 40);

  public static Size mebibytes(long count) {
    return new Size(count << 20);
  }

  public static Size parse(String field, String text) {
    Matcher size = SPELLING.matcher(text);
    if (!size.matches()) {
      throw new InvalidSpecException(
          field, "\"" + text + "\" must be a size with a unit, such as 512Mi, 4Gi or 1.5g");
    }
    int shift = 10 * (UNITS.indexOf(size.group(2).toUpperCase(Locale.ROOT)) + 1);
    BigDecimal bytes = new BigDecimal(size.group(1)).multiply(BigDecimal.valueOf(1L << shift));
    if (bytes.compareTo(BigDecimal.valueOf(MOST.bytes)) > 0) {
      throw new InvalidSpecException(field, text + " is above the limit of " + MOST);
    }
    return new Size(bytes.longValue());
  }

  /** A measured size, rounded to the digits that are worth reading. */
  public static String about(long bytes) {
    long unit = bytes >= 10L << 20 ? 1 << 20 : bytes >= 10L << 10 ? 1 << 10 : 1;
    return new Size((bytes + unit / 2) / unit * unit).toString();
  }

  public long mebibytes() {
    return bytes >> 20;
  }

  /** The exact size, as a Kubernetes quantity. */
  @Override
  public String toString() {
    for (int power = UNITS.length(); power > 0 && bytes > 0; power--) {
      if (bytes % (1L << (10 * power)) == 0) {
        return (bytes >> (10 * power)) + UNITS.substring(power - 1, power) + "i";
      }
    }
    return Long.toString(bytes);
  }
}

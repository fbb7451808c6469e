package dev.hearth.runtime.job;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TimeZone;
import java.util.TreeMap;

/**
 * JVM options that become known only after the JVM has started, from the job's code or from
 * spark-defaults.conf.
 *
 * @param properties the system properties among them, which can still be set
 * @param tooLate the others
 */
public record JavaOptions(Map<String, String> properties, List<String> tooLate) {
  private static final Set<String> READ_AT_START =
      Set.of("file.encoding", "java.library.path", "java.io.tmpdir", "user.dir");

  public static JavaOptions of(List<String> options) {
    Map<String, String> properties = new TreeMap<>();
    List<String> tooLate = new ArrayList<>();
    for (String option : options) {
      String[] property = option.replaceFirst("^-D", "").split("=", 2);
      String value = property.length > 1 ? property[1] : "";
      if (option.startsWith("-D") && !property[0].isEmpty() && canSet(property[0], value)) {
        properties.put(property[0], value);
      } else {
        tooLate.add(option);
      }
    }
    return new JavaOptions(properties, tooLate);
  }

  private static boolean canSet(String name, String value) {
    return !READ_AT_START.contains(name) || value.equalsIgnoreCase(System.getProperty(name));
  }

  /**
   * Sets the properties, and the defaults that the JVM has already derived from them.
   *
   * @param commandLine this JVM's own options, which come from the manifest and win
   */
  public void apply(List<String> commandLine) {
    Map<String, String> added = new TreeMap<>(properties);
    added.keySet().removeAll(of(commandLine).properties().keySet());
    added.forEach(System::setProperty);
    if (added.containsKey("user.timezone")) {
      TimeZone.setDefault(null);
    }
    if (added.containsKey("user.language") || added.containsKey("user.country")) {
      Locale.setDefault(
          new Locale(
              System.getProperty("user.language", "en"), System.getProperty("user.country", "")));
    }
  }
}

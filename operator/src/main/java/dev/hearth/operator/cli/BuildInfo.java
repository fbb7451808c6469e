package dev.hearth.operator.cli;

import static java.util.Objects.requireNonNull;

import dev.hearth.operator.plan.Defaults;
import java.io.IOException;
import java.io.InputStream;
import java.util.Properties;
import picocli.CommandLine.IVersionProvider;

/** What Maven recorded about this build. */
final class BuildInfo implements IVersionProvider {
  static Defaults defaults() throws IOException {
    return Defaults.withoutStorage(property("image"));
  }

  @Override
  public String[] getVersion() throws IOException {
    return new String[] {"hearth " + property("version")};
  }

  private static String property(String name) throws IOException {
    try (InputStream in = requireNonNull(BuildInfo.class.getResourceAsStream("build.properties"))) {
      Properties properties = new Properties();
      properties.load(in);
      return properties.getProperty(name);
    }
  }
}

package dev.hearth.runtime.job;

import dev.hearth.protocol.Env;
import dev.hearth.protocol.Report;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Reads the variables of {@link Env}. */
public final class ProcessEnvironment {
  private ProcessEnvironment() {}

  public static String required(String variable) {
    return optional(variable)
        .orElseThrow(() -> new IllegalStateException("The variable " + variable + " is not set"));
  }

  public static Optional<String> optional(String variable) {
    return Optional.ofNullable(System.getenv(variable)).filter(value -> !value.isEmpty());
  }

  public static Optional<Report.LentJvm> lentJvm() {
    return optional(Env.IMAGE_JAVA)
        .map(own -> new Report.LentJvm(System.getProperty("java.version"), own));
  }

  public static void leaveLastWords(String words) throws IOException {
    Optional<String> file = optional(Env.LAST_WORDS);
    if (file.isPresent()) {
      Files.writeString(Path.of(file.get()), words);
    }
  }

  /** An address as URLs and Spark want it: IPv6 in brackets. */
  public static String host(String variable) {
    String host = required(variable);
    return host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host;
  }
}

package dev.hearth.operator.kubernetes.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.hearth.operator.plan.Home;
import dev.hearth.operator.plan.Images;
import dev.hearth.operator.plan.Plan;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.Stream;

/**
 * The commands that run Hearth's runtime in a user's image. Their scripts travel in the pod,
 * because Hearth's image may be older than the operator.
 */
final class LentRuntime {
  private static final String FOLDER = Home.LENT.folder();

  /** For the init container, in Hearth's image. */
  static final List<String> DELIVERY =
      List.of(
          "sh", "-c", script("lend-runtime.sh"), "sh", Plan.IMAGE_HOME, FOLDER, script("java.sh"));

  /** The lent shell, under the lent C library. */
  private static final List<String> JAVA =
      List.of(
          FOLDER + "/system/ld.so",
          "--library-path",
          FOLDER + "/system",
          FOLDER + "/system/sh",
          FOLDER + "/java.sh");

  /** The image's own bash, which in this mode reads no start-up file. */
  private static final List<String> PREPARED_JAVA =
      List.of(
          "bash",
          "--posix",
          "-c",
          script("require-prepared.sh") + "\n" + script("java.sh"),
          Home.PREPARED.folder() + "/java.sh");

  private LentRuntime() {}

  /** A java command, as it must be in a job's image. In a user's, a script chooses how to start. */
  static List<String> inImage(Images images, List<String> command) {
    if (!images.lent() && !images.prepared()) {
      return command;
    }
    int java = command.indexOf("java");
    return Stream.of(
            command.subList(0, java),
            images.prepared() ? PREPARED_JAVA : JAVA,
            command.subList(java + 1, command.size()))
        .flatMap(List::stream)
        .toList();
  }

  private static String script(String name) {
    try (InputStream in = requireNonNull(LentRuntime.class.getResourceAsStream(name))) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> !line.isEmpty() && !line.stripLeading().startsWith("#"))
          .collect(joining("\n"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

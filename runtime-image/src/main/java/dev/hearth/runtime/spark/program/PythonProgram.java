package dev.hearth.runtime.spark.program;

import static java.util.Objects.requireNonNull;

import dev.hearth.protocol.Failure;
import dev.hearth.protocol.Launch;
import dev.hearth.runtime.job.FailureClassifier;
import dev.hearth.runtime.job.JobFailure;
import dev.hearth.runtime.job.ProcessEnvironment;
import dev.hearth.runtime.job.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.spark.SparkUserAppException;
import org.jspecify.annotations.Nullable;

/** Runs a PySpark program under launch.py. */
public final class PythonProgram {
  private static final int MAX_PART = 450;
  private static volatile @Nullable Failure reported;

  private PythonProgram() {}

  static void run(Launch.Program program, Path file, Map<String, String> conf)
      throws IOException, InterruptedException {
    Path folder = ProcessEnvironment.scratch("launcher");
    Path launcher = folder.resolve("hearth_launch.py");
    copyResource("launch.py", launcher);
    for (String module :
        List.of("hearth_call_sites.py", "hearth_functions.py", "hearth_seeds.py")) {
      copyResource(module, folder.resolve(module));
    }
    PySpark.prepare(conf);
    String name =
        program.file().startsWith("/") ? program.file() : String.valueOf(file.getFileName());
    try {
      Submission.submit(
          conf, List.of(launcher.toUri().toASCIIString(), file.toString(), name), program.args());
    } catch (Exception e) {
      Path importError = folder.resolve("import-error");
      if (Files.exists(importError)) {
        throw new JobFailure(
            Failure.Kind.EXCEPTION,
            "Python cannot import PySpark: "
                + Text.cut(Files.readString(importError), MAX_PART)
                + ". Use an image whose Spark has the folder python/lib, or name a Python that has PySpark in sparkConf[spark.pyspark.python]");
      }
      if (e instanceof SparkUserAppException exit) {
        Failure failure =
            Objects.requireNonNullElse(
                reported,
                new Failure(
                    Failure.Kind.EXCEPTION, "Python exited with code " + exit.exitCode(), null));
        throw new JobFailure(failure.kind(), failure.message(), failure.subject(), null);
      }
      throw e;
    }
  }

  private static void copyResource(String name, Path target) throws IOException {
    try (InputStream in = requireNonNull(PythonProgram.class.getResourceAsStream(name))) {
      Files.copy(in, target, StandardCopyOption.REPLACE_EXISTING);
    }
  }

  /**
   * Called by launch.py when the program raises.
   *
   * @param frames the last of the program's own lines in the traceback
   * @param rootCause the summary of the first exception in a chain
   * @param cause the JVM's exception, where Python's stands for one
   */
  public static void failed(
      String frames, String summary, @Nullable String rootCause, @Nullable Object cause) {
    Optional<Failure> known =
        cause instanceof Throwable thrown ? FailureClassifier.recognized(thrown) : Optional.empty();
    String message =
        rootCause == null
            ? Text.cut(decisiveLines(summary), MAX_PART)
            : Text.cut(decisiveLines(summary), MAX_PART / 2)
                + "\nCaused by: "
                + Text.cut(decisiveLines(rootCause), MAX_PART / 2);
    reported =
        known.orElse(
            new Failure(Failure.Kind.EXCEPTION, Text.cut(frames, MAX_PART) + message, null));
  }

  /** A worker's traceback comes inside the JVM's exception, and its end is what matters. */
  static String decisiveLines(String summary) {
    List<String> lines =
        summary
            .lines()
            .takeWhile(line -> !line.startsWith("\tat "))
            .filter(line -> !line.isBlank())
            .toList();
    boolean fromWorker = lines.stream().anyMatch(line -> line.contains("File \""));
    return String.join(
        "\n", fromWorker ? lines.subList(Math.max(0, lines.size() - 4), lines.size()) : lines);
  }
}

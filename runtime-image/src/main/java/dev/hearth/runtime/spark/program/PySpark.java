package dev.hearth.runtime.spark.program;

import dev.hearth.protocol.Failure;
import dev.hearth.runtime.job.JobFailure;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.jspecify.annotations.Nullable;

/** Finds the Python half of the Spark that this JVM runs. */
final class PySpark {
  private PySpark() {}

  /** The Python that the job names; else the system's; else the one in Hearth's image. */
  static String interpreter(@Nullable String named) throws InterruptedException {
    List<String> candidates =
        named != null
            ? List.of(named)
            : List.of("python3", sparkHome().resolve("python/interpreter/bin/python3").toString());
    for (String python : candidates) {
      if (run(python, "-c", "") == 0) {
        return python;
      }
    }
    throw new JobFailure(
        Failure.Kind.EXCEPTION,
        "There is no "
            + candidates.get(0)
            + " to run the program with. Use an image that has Python 3, or name it in sparkConf[spark.pyspark.python]");
  }

  /** A search path. Empty leaves it to Python, for an image with PySpark installed by pip. */
  static String libraries(String python) throws IOException, InterruptedException {
    Path folder = sparkHome().resolve("python");
    Path library = folder.resolve("lib");
    Path installer = folder.resolve("install.py");
    // On this machine it is fetched at first use. An image has it, or is read-only.
    if (!Files.exists(library)
        && Files.exists(installer)
        && Files.isWritable(folder)
        && run(python, installer.toString(), org.apache.spark.package$.MODULE$.SPARK_VERSION())
            != 0) {
      throw new JobFailure(
          Failure.Kind.EXCEPTION,
          "pip could not fetch the pyspark package; the driver's log says why");
    }
    if (!Files.exists(library)) {
      return "";
    }
    try (Stream<Path> files = Files.list(library)) {
      return Stream.concat(
              Stream.of(library), files.filter(file -> file.toString().endsWith(".zip")).sorted())
          .map(Path::toString)
          .collect(Collectors.joining(File.pathSeparator));
    }
  }

  /** The folder that holds Spark's jars folder. */
  private static Path sparkHome() {
    try {
      return Path.of(SparkConf.class.getProtectionDomain().getCodeSource().getLocation().toURI())
          .resolve("../..")
          .normalize();
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }

  private static int run(String... command) throws InterruptedException {
    try {
      return new ProcessBuilder(command)
          .redirectOutput(ProcessBuilder.Redirect.DISCARD)
          .redirectError(ProcessBuilder.Redirect.INHERIT)
          .start()
          .waitFor();
    } catch (IOException cannotStart) {
      return -1;
    }
  }
}

package dev.hearth.runtime.spark.program;

import dev.hearth.protocol.Failure;
import dev.hearth.runtime.job.JobFailure;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;

/** Finds the Python half of the Spark that this JVM runs. */
final class PySpark {
  private PySpark() {}

  /** A search path. Empty leaves it to Python, for an image with PySpark installed by pip. */
  static String libraries(String python) throws IOException, InterruptedException {
    if (run(python, "-c", "") != 0) {
      throw new JobFailure(
          Failure.Kind.FILE_NOT_FOUND,
          "There is no "
              + python
              + " to run the program with. Use an image that has Python 3, or name it in spark.pyspark.python",
          python,
          null);
    }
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

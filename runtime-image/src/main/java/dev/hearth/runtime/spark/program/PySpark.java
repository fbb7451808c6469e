package dev.hearth.runtime.spark.program;

import dev.hearth.protocol.Failure;
import dev.hearth.runtime.job.JobFailure;
import dev.hearth.runtime.job.ProcessEnvironment;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;

/** Finds the Python half of the Spark that this JVM runs. */
final class PySpark {
  private static final String WORKER_PYTHON = "PYSPARK_PYTHON";

  private PySpark() {}

  /** Sets the variables by which Spark's PythonRunner and the executors find Python and PySpark. */
  static void prepare(Map<String, String> conf) throws IOException, InterruptedException {
    Optional<String> named =
        Stream.of("spark.pyspark.driver.python", "spark.pyspark.python")
            .map(conf::get)
            .filter(Objects::nonNull)
            .findFirst()
            .or(() -> ProcessEnvironment.optional("PYSPARK_DRIVER_PYTHON"))
            .or(() -> ProcessEnvironment.optional(WORKER_PYTHON));
    String python = named.isPresent() ? firstThatRuns(List.of(named.get())) : unnamed();
    if (named.isEmpty()) {
      ProcessEnvironment.set(WORKER_PYTHON, python);
    }
    String libraries = libraries(python);
    if (!libraries.isEmpty()) {
      ProcessEnvironment.set(ProcessEnvironment.PYSPARK_PATH, libraries);
      ProcessEnvironment.prepend("PYTHONPATH", libraries);
    }
  }

  /** The system's Python; else the one in Hearth's image. */
  private static String unnamed() throws InterruptedException {
    return firstThatRuns(
        List.of("python3", sparkHome().resolve("python/interpreter/bin/python3").toString()));
  }

  private static String firstThatRuns(List<String> candidates) throws InterruptedException {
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
  private static String libraries(String python) throws IOException, InterruptedException {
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

  /** SPARK_HOME, where that holds PySpark; else the folder that holds Spark's jars folder. */
  private static Path sparkHome() {
    Optional<Path> named =
        ProcessEnvironment.optional("SPARK_HOME")
            .map(Path::of)
            .filter(home -> System.getProperty("spark.home") != null)
            .filter(home -> Files.isDirectory(home.resolve("python")));
    if (named.isPresent()) {
      return named.get();
    }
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

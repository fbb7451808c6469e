package dev.hearth.runtime.spark;

import dev.hearth.protocol.Failure;
import dev.hearth.protocol.Launch;
import dev.hearth.runtime.job.JobFailure;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkUserAppException;
import org.apache.spark.deploy.SparkSubmit;
import scala.Option;

/** Runs the job's program the way that spark-submit does in client mode. */
public final class Submission {
  /** What spark-submit exits with when it cannot load the main class. */
  private static final int CLASS_NOT_FOUND = 101;

  private Submission() {}

  public static void run(Launch.Program program, Map<String, String> sparkConf) {
    List<String> arguments = new ArrayList<>();
    sparkConf.forEach((key, value) -> arguments.addAll(List.of("--conf", key + "=" + value)));
    if (program.mainClass() != null) {
      arguments.addAll(List.of("--class", program.mainClass()));
    }
    arguments.add(uri(program.file()));
    arguments.addAll(program.args());
    try {
      new SparkSubmit().doSubmit(arguments.toArray(String[]::new));
    } catch (Exception e) {
      if (e instanceof SparkUserAppException exit && exit.exitCode() == CLASS_NOT_FOUND) {
        throw new JobFailure(
            Failure.Kind.MAIN_CLASS_NOT_FOUND,
            "The main class "
                + Objects.toString(program.mainClass(), "of the jar")
                + " cannot be loaded from "
                + program.file(),
            program.mainClass(),
            e);
      }
      throw e;
    }
  }

  /** Stops a SparkContext that the job left running, so that its last events are counted. */
  public static void stopContext() {
    Option<SparkContext> active = org.apache.spark.SparkContext$.MODULE$.getActive();
    if (active.isDefined()) {
      active.get().stop();
    }
  }

  private static String uri(String file) {
    if (!file.startsWith("/")) {
      return file;
    }
    if (!Files.isRegularFile(Path.of(file))) {
      throw new JobFailure(Failure.Kind.FILE_NOT_FOUND, "There is no file " + file, file, null);
    }
    return Path.of(file).toUri().toASCIIString();
  }
}

package dev.hearth.runtime.spark.program;

import dev.hearth.protocol.Failure;
import dev.hearth.protocol.Launch;
import dev.hearth.runtime.job.JobFailure;
import dev.hearth.runtime.job.ScriptLines;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkContext$;
import org.apache.spark.SparkUserAppException;
import org.apache.spark.deploy.SparkSubmit;
import scala.Option;

/** One run of spark-submit, inside this JVM. */
public final class Submission {
  /** What spark-submit exits with when it cannot load the main class. */
  private static final int CLASS_NOT_FOUND = 101;

  private Submission() {}

  /**
   * Runs a program to its end.
   *
   * @param file the program, on this machine
   */
  public static void run(Launch.Program program, Path file, Map<String, String> launched)
      throws IOException, InterruptedException {
    Map<String, String> conf = new TreeMap<>(launched);
    WorkingFolder.fill(conf);
    String name = file.toString().toLowerCase(Locale.ROOT);
    if (name.endsWith(".py")) {
      ScriptLines.load(file);
      PythonProgram.run(program, file, conf);
    } else if (name.endsWith(".sql")) {
      ScriptLines.load(file);
      conf.putIfAbsent("spark.sql.variable.substitute", "false");
      submit(
          conf,
          List.of("--class", SqlProgram.class.getName(), "spark-internal", file.toString()),
          List.of());
    } else {
      jar(program, file, conf);
    }
  }

  private static void jar(Launch.Program program, Path file, Map<String, String> conf) {
    String uri = file.toUri().toASCIIString().replace(",", "%2C");
    String main = program.mainClass();
    try {
      submit(conf, main == null ? List.of(uri) : List.of("--class", main, uri), program.args());
    } catch (Exception e) {
      if (e instanceof SparkUserAppException exit && exit.exitCode() == CLASS_NOT_FOUND) {
        throw new JobFailure(
            Failure.Kind.MAIN_CLASS_NOT_FOUND,
            "The main class "
                + Objects.toString(main, "of the jar")
                + " cannot be loaded from "
                + program.file(),
            main,
            e);
      }
      throw e;
    }
  }

  static void submit(Map<String, String> conf, List<String> program, List<String> args) {
    List<String> words = new ArrayList<>();
    conf.forEach((key, value) -> words.addAll(List.of("--conf", key + "=" + value)));
    words.addAll(program);
    words.addAll(args);
    new SparkSubmit().doSubmit(words.toArray(String[]::new));
  }

  /** Stops a SparkContext that the job left running, so that its last events are counted. */
  public static void stopContext() {
    Option<SparkContext> active = SparkContext$.MODULE$.getActive();
    if (active.isDefined()) {
      active.get().stop();
    }
  }
}

package dev.hearth.operator.plan;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hearth.api.Application;
import dev.hearth.protocol.Launch;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A job's program and what it depends on.
 *
 * @param dependencies paths and URIs, by the field of {@code application} that lists them
 */
public record Code(
    Launch.Program program, Map<String, List<String>> dependencies, List<String> packages) {

  private static final Map<String, String> SETTINGS =
      Map.of(
          "jars",
          "spark.jars",
          "pyFiles",
          "spark.submit.pyFiles",
          "files",
          "spark.files",
          "archives",
          "spark.archives");
  private static final Pattern URI_SCHEME = Pattern.compile("[a-zA-Z][-+.a-zA-Z0-9]*:/.*");

  public Code {
    dependencies.forEach((field, paths) -> paths.forEach(path -> checkDependency(field, path)));
  }

  static Code of(Application application) {
    Map<String, List<String>> dependencies =
        new TreeMap<>(
            Map.of(
                "jars",
                application.jars(),
                "pyFiles",
                application.pyFiles(),
                "files",
                application.files(),
                "archives",
                application.archives()));
    application.archives().forEach(Code::checkArchive);
    for (String coordinates : application.packages()) {
      if (!coordinates.matches("[^:,\\s]+:[^:,\\s]+:[^:,\\s]+")) {
        throw new InvalidSpecException(
            "application.packages",
            "\"" + coordinates + "\" must be group:artifact:version, one in each item");
      }
    }
    // Spark's way to say that a path lies in the image.
    return new Code(program(application), dependencies, application.packages())
        .moved(path -> path.replaceFirst("^local:(//)?", ""));
  }

  public static boolean isUri(String path) {
    return URI_SCHEME.matcher(path).matches();
  }

  public boolean python() {
    return endsIn(program.file(), "py");
  }

  /** Every path and URI that the job names. */
  public Stream<String> paths() {
    return Stream.concat(
        program.text() == null ? Stream.of(program.file()) : Stream.empty(),
        dependencies.values().stream().flatMap(List::stream));
  }

  /** The same code, with each path and URI changed. */
  public Code moved(UnaryOperator<String> move) {
    Map<String, List<String>> moved = new TreeMap<>(dependencies);
    moved.replaceAll((field, paths) -> paths.stream().map(move).toList());
    String file = program.text() == null ? move.apply(program.file()) : program.file();
    return new Code(
        new Launch.Program(file, program.mainClass(), program.args(), program.text()),
        moved,
        packages);
  }

  Map<String, String> settings() {
    Map<String, String> settings =
        new TreeMap<>(Map.of("spark.jars.packages", String.join(",", packages)));
    dependencies.forEach(
        (field, paths) ->
            settings.put(requireNonNull(SETTINGS.get(field)), String.join(",", paths)));
    settings.values().removeIf(String::isEmpty);
    return settings;
  }

  private static Launch.Program program(Application application) {
    if (Stream.of(application.file(), application.python(), application.sql())
            .filter(Objects::nonNull)
            .count()
        != 1) {
      throw new InvalidSpecException("application", "give one of file, python and sql");
    }
    String file =
        requireNonNullElse(
            application.file(), application.python() != null ? "main.py" : "main.sql");
    if (endsIn(file, "r|scala|java|ipynb")) {
      throw new InvalidSpecException(
          "application.file", file + " cannot be run; give a .jar, .py or .sql file");
    }
    if (application.mainClass() != null && endsIn(file, "py|sql")) {
      throw new InvalidSpecException("application.mainClass", "is only for a jar; remove it");
    }
    List<String> args = new ArrayList<>();
    for (JsonNode arg : application.args()) {
      args.add(Values.text("application.args[" + args.size() + "]", arg));
    }
    return new Launch.Program(
        file,
        application.mainClass(),
        args,
        application.python() != null ? application.python() : application.sql());
  }

  private static void checkDependency(String field, String path) {
    // Spark splits these lists at commas, and expands patterns in all but web addresses.
    String unsafe = path.matches("(?is)(https?|ftp)://.*") ? "," : ",*?[{";
    if (path.isBlank() || path.chars().anyMatch(c -> unsafe.indexOf(c) >= 0)) {
      throw new InvalidSpecException(
          "application." + field,
          "\""
              + path
              + "\" must name one file, with none of "
              + unsafe
              + " in its path; rename or move it");
    }
  }

  private static void checkArchive(String archive) {
    if (!archive.matches("[^#]+(#(?![.]{1,2}$)[^#/]+)?")) {
      throw new InvalidSpecException(
          "application.archives",
          "\""
              + archive
              + "\" must be a path or URI, with at most one folder name after #, such as env.tar.gz#env");
    }
  }

  private static boolean endsIn(String file, String extensions) {
    return file.matches("(?is).*\\.(" + extensions + ")(\\?.*)?");
  }
}

package dev.hearth.operator.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where one role's JVM looks for the job's own classes and native libraries. They are known before
 * it starts, so they shape its command.
 *
 * @param ownConfFolder whether the job names SPARK_CONF_DIR, whose files may hold a class path
 */
public record SearchPaths(
    Role role, @Nullable String classPath, @Nullable String libraryPath, boolean ownConfFolder) {
  /** The settings that hold such paths. */
  public static final List<String> SETTINGS =
      List.of(
          classPathKey(Role.DRIVER),
          classPathKey(Role.EXECUTOR),
          libraryPathKey(Role.DRIVER),
          libraryPathKey(Role.EXECUTOR));

  public static SearchPaths of(Plan plan, Role role) {
    Map<String, String> settings = plan.spark().values();
    String libraries = settings.getOrDefault(libraryPathKey(role), "");
    String classes =
        Stream.of(classPathKey(role), "spark." + role.word() + ".defaultExtraClassPath")
            .map(settings::get)
            .filter(Objects::nonNull)
            .collect(Collectors.joining(":"));
    return new SearchPaths(
        role,
        classes.isEmpty() ? null : classes,
        libraries.isEmpty() ? null : libraries,
        plan.spec().env().stream().anyMatch(variable -> variable.name().equals("SPARK_CONF_DIR")));
  }

  /**
   * The command of a JVM with these paths.
   *
   * @param plain gives the command without them, for a home
   */
  public List<String> command(Home home, Function<Home, List<String>> plain) {
    // Only the agent can put the job's classes ahead of Spark's; an archived class would win.
    boolean leads = classPath != null || ownConfFolder;
    List<String> words = new ArrayList<>(plain.apply(leads ? new Home(home.folder(), null) : home));
    if (classPath != null) {
      words.add(1, "-D" + classPathKey(role) + "=" + classPath);
    }
    if (libraryPath != null) {
      // Only the container knows the image's own value. env joins the two, and expands neither.
      words.addAll(
          0,
          List.of(
              "env",
              "HEARTH_LIBRARY_PATH=" + libraryPath,
              "env",
              "-S",
              "LD_LIBRARY_PATH=${HEARTH_LIBRARY_PATH}:${LD_LIBRARY_PATH}"));
    }
    return words;
  }

  private static String classPathKey(Role role) {
    return "spark." + role.word() + ".extraClassPath";
  }

  private static String libraryPathKey(Role role) {
    return "spark." + role.word() + ".extraLibraryPath";
  }
}

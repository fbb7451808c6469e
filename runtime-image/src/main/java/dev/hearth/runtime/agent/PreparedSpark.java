package dev.hearth.runtime.agent;

import dev.hearth.runtime.job.CompiledPySpark;
import dev.hearth.runtime.job.JobClassPath;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32C;

/**
 * A folder that lets a user's Spark start as fast as Hearth's own. It holds a copy of the runtime,
 * Spark's classes with the hooks woven in, class-data archives and a compiled PySpark. Its classes
 * hide Spark's, so it may be used only while the runtime and the Spark are those that it was made
 * from.
 */
public record PreparedSpark(Path folder) {
  /** What it holds of Hearth's home. */
  public static final List<String> RUNTIME =
      List.of("hearth-runtime.jar", "jvm.options", "spark", "s3", "s3a");

  /** Set only in a JVM that starts from such a folder. */
  private static final String SPARK_HOME = "hearth.prepared.spark";

  /**
   * Hearth reads these from the configuration folder itself, wherever that is on the class path.
   */
  private static final Pattern READ_BY_PATH =
      Pattern.compile(
          "log4j2\\.(properties|xml)|spark-defaults\\.conf|spark-env\\.sh|.*\\.template");

  /** Does for a JVM that starts from such a folder what the agent does for others. */
  public static void adoptSpark() {
    Optional.ofNullable(System.getProperty(SPARK_HOME)).ifPresent(SparkInstallation::use);
  }

  /**
   * The options that tell a JVM this folder, and that of the Spark which this process has found.
   */
  public List<String> options() {
    return List.of(
        "-D" + SPARK_HOME + "=" + System.getProperty(SparkInstallation.HOME_PROPERTY),
        "-D" + CompiledPySpark.PREPARED_PROPERTY + "=" + folder);
  }

  /** For the Spark that this process has found. */
  public CompiledPySpark python() {
    return new CompiledPySpark(
        Path.of(System.getProperty(SparkInstallation.HOME_PROPERTY, folder.toString())), folder);
  }

  /** What it is about to be made from. Taken before the work, in case a jar changes meanwhile. */
  public List<String> sources() throws IOException, UnsupportedSparkException {
    List<Path> spark = sparkClassPath();
    try (URLClassLoader jars = loaderOf(spark)) {
      if (SparkVersion.on(jars).line().isPresent()
          && jars.findResource(SparkInstallation.HADOOP_CLASS) == null) {
        // What "hadoop classpath" prints can change, and asking takes too long for every start.
        throw new UnsupportedSparkException(
            "This Spark has no Hadoop among its jars. To prepare it, set SPARK_DIST_CLASSPATH to what \"hadoop classpath\" prints, for this command and for jobs");
      }
    }
    return describe(folder, spark);
  }

  /** It is written last and deleted first. A folder without it is never used. */
  public Path record() {
    return folder.resolve("made-from");
  }

  /** Why a process with this one's variables cannot use the folder in place of this home. */
  public Optional<String> mismatch(Path hearthHome) throws IOException {
    if (!Files.exists(record())) {
      return Optional.of("its preparation did not finish; prepare it again");
    }
    List<Path> spark = sparkClassPath();
    List<String> then = Files.readAllLines(record());
    List<String> now = describe(hearthHome, spark);
    if (!now.equals(then)) {
      String changed =
          Stream.concat(now.stream(), then.stream())
              .filter(line -> !now.contains(line) || !then.contains(line))
              .map(line -> line.substring(line.indexOf(' ') + 1))
              .findFirst()
              .orElse("the order of the class path");
      return Optional.of(changed + " is not as it was; prepare it again");
    }
    return overriding(spark).map(entry -> entry + " must come earlier on the class path");
  }

  private List<Path> sparkClassPath() {
    List<Path> entries = new ArrayList<>(SparkInstallation.jars(folder));
    entries.addAll(JobClassPath.trailing());
    return entries;
  }

  /** A line for each file. Hearth's count by content, because every release has the same times. */
  private List<String> describe(Path hearthHome, List<Path> spark) throws IOException {
    List<String> lines = new ArrayList<>();
    lines.add(folder.toUri().getRawPath() + " its own path");
    for (Path file : runtimeFiles(hearthHome)) {
      Path name = hearthHome.relativize(file);
      CRC32C content = new CRC32C();
      // The S3 libraries have their versions in their names.
      if (!name.startsWith("s3") && !name.startsWith("s3a")) {
        content.update(Files.readAllBytes(file));
      }
      lines.add(Files.size(file) + ":" + content.getValue() + " Hearth's " + name);
    }
    for (Path entry : Stream.concat(spark.stream(), python().zips().stream()).toList()) {
      if (Files.isRegularFile(entry)) {
        long time = Files.getLastModifiedTime(entry).to(TimeUnit.SECONDS);
        lines.add(Files.size(entry) + ":" + time + " " + entry);
      }
    }
    return lines;
  }

  /** The files of {@link #RUNTIME} in a home. */
  public static List<Path> runtimeFiles(Path hearthHome) throws IOException {
    List<Path> files = new ArrayList<>();
    for (String name : RUNTIME) {
      files.addAll(filesIn(hearthHome.resolve(name)));
    }
    return files;
  }

  /**
   * The job's own entries, and all folders, now come after the jars. That matters only if a file in
   * one of them should hide a file in a jar.
   */
  private static Optional<Path> overriding(List<Path> spark) throws IOException {
    List<Path> leading = JobClassPath.leading();
    List<Path> all = Stream.concat(leading.stream(), spark.stream()).toList();
    for (int i = 0; i < all.size(); i++) {
      Path entry = all.get(i);
      if (Files.isDirectory(entry)) {
        List<Path> later = all.stream().skip(i).filter(Files::isRegularFile).toList();
        try (URLClassLoader jars = loaderOf(later)) {
          for (Path file : filesIn(entry)) {
            String name = entry.relativize(file).toString();
            boolean readByPath = i < leading.size() && READ_BY_PATH.matcher(name).matches();
            if (!readByPath && jars.findResource(name) != null) {
              return Optional.of(file);
            }
          }
        }
      } else if (i < leading.size() && Files.exists(entry)) {
        return Optional.of(entry);
      }
    }
    return Optional.empty();
  }

  private static URLClassLoader loaderOf(List<Path> entries) throws IOException {
    List<URL> urls = new ArrayList<>();
    for (Path entry : entries) {
      urls.add(entry.toUri().toURL());
    }
    return new URLClassLoader(urls.toArray(URL[]::new), null);
  }

  private static List<Path> filesIn(Path root) throws IOException {
    if (!Files.exists(root)) {
      return List.of();
    }
    try (Stream<Path> files = Files.walk(root, FileVisitOption.FOLLOW_LINKS)) {
      return files.filter(Files::isRegularFile).sorted().toList();
    }
  }
}

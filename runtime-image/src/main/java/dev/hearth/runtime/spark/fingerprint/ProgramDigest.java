package dev.hearth.runtime.spark.fingerprint;

import dev.hearth.protocol.Launch;
import dev.hearth.runtime.job.JobClassPath;
import dev.hearth.runtime.job.Text;
import dev.hearth.runtime.spark.program.ProgramFile;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkEnv;
import org.apache.spark.SparkFiles;
import org.jspecify.annotations.Nullable;

/** The job's code, files, arguments and settings, by content: where they lie does not matter. */
public final class ProgramDigest {
  private static final List<String> ENCODING_SETTINGS =
      List.of(
          "spark.serializer",
          "spark.kryo.classesToRegister",
          "spark.kryo.registrator",
          "spark.kryo.referenceTracking",
          "spark.kryo.unsafe");

  private final Launch.Program program;
  private final String settingsDigest;
  private final String environmentDigest;
  private final Map<String, String> digestsByVersion = new HashMap<>();
  private List<String> lastOutline = List.of();
  private @Nullable Parts last;

  /**
   * The digest of all, and those of what only some steps depend on.
   *
   * @param spark its version, and how it turns records into bytes
   * @param files what a Python function may read: all files but the program and the jars, and the
   *     variables
   */
  public record Parts(String whole, String spark, String jars, String files) {}

  public ProgramDigest(Launch.Program program, String settingsDigest, String environmentDigest) {
    this.program = program;
    this.settingsDigest = settingsDigest;
    this.environmentDigest = environmentDigest;
  }

  public synchronized Parts take(ClassLoader jobsLoader) throws IOException, URISyntaxException {
    List<Path> roots =
        new ArrayList<>(List.of(ProgramFile.of(program), Path.of(SparkFiles.getRootDirectory())));
    for (ClassLoader loader = jobsLoader; loader != null; loader = loader.getParent()) {
      if (loader instanceof URLClassLoader jars) {
        for (URL jar : jars.getURLs()) {
          if (jar.getProtocol().equals("file") && jar.getPath().endsWith(".jar")) {
            roots.add(Path.of(jar.toURI()));
          }
        }
      }
    }
    List<String> outline = outline(roots);
    if (last == null || !outline.equals(lastOutline)) {
      last = digestOf(roots);
      lastOutline = outline;
    }
    return last;
  }

  /** Changes when the job adds a file. An archive may hold too many to visit for every action. */
  private static List<String> outline(List<Path> roots) throws IOException {
    List<String> versions = new ArrayList<>();
    for (Path root : roots) {
      try (Stream<Path> files = Files.walk(root, 1, FileVisitOption.FOLLOW_LINKS)) {
        files.forEach(
            file ->
                versions.add(
                    file + " " + file.toFile().length() + " " + file.toFile().lastModified()));
      }
    }
    return versions;
  }

  private Parts digestOf(List<Path> roots) throws IOException, URISyntaxException {
    Set<String> contents = new TreeSet<>();
    Set<String> jars = new TreeSet<>(sparksJars());
    Set<String> others = new TreeSet<>();
    for (Path root : roots) {
      try (Stream<Path> files = Files.walk(root, FileVisitOption.FOLLOW_LINKS)) {
        for (Path file :
            files
                .filter(Files::isRegularFile)
                .filter(file -> !file.toString().endsWith(".pyc"))
                .toList()) {
          String content = root.relativize(file) + " " + digest(file);
          contents.add(content);
          if (file.toString().endsWith(".jar")) {
            jars.add(digest(file));
          } else if (!file.equals(root)) {
            others.add(content);
          }
        }
      }
    }
    SparkConf conf = SparkEnv.get().conf();
    String version = org.apache.spark.package$.MODULE$.SPARK_VERSION();
    String encoding =
        Text.digest(ENCODING_SETTINGS.stream().map(key -> conf.get(key, "")).toList());
    Stream.of(conf.getAllWithPrefix("spark.executorEnv."))
        .forEach(variable -> others.add(variable.toString()));
    others.add(environmentDigest);
    return new Parts(
        Text.digest(
            List.of(
                version,
                String.valueOf(program.mainClass()),
                Text.digest(program.args()),
                settingsDigest,
                encoding,
                Text.digest(List.copyOf(contents)))),
        Text.digest(List.of(version, scala.util.Properties.versionNumberString(), encoding)),
        Text.digest(List.copyOf(jars)),
        Text.digest(List.copyOf(others)));
  }

  /** An image may have libraries of its own among them. They are too large to read. */
  private static List<String> sparksJars() throws URISyntaxException {
    Path core =
        Path.of(SparkConf.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    return JobClassPath.jarsIn(core.resolveSibling("")).stream()
        .map(jar -> jar.getFileName() + " " + jar.toFile().length())
        .toList();
  }

  private String digest(Path file) throws IOException {
    String version = file + " " + Files.size(file) + " " + Files.getLastModifiedTime(file);
    String known = digestsByVersion.get(version);
    if (known == null) {
      try (DigestInputStream in =
          new DigestInputStream(Files.newInputStream(file), Text.sha256())) {
        in.transferTo(OutputStream.nullOutputStream());
        known = Text.hex(in.getMessageDigest());
      }
      digestsByVersion.put(version, known);
    }
    return known;
  }
}

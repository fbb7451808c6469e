package dev.hearth.e2e.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hearth.e2e.cluster.Command;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Fetches packages with Maven, pip and micromamba. */
public final class Packages {
  private static final Path CACHE =
      Path.of(
          Objects.requireNonNullElse(
              System.getenv("XDG_CACHE_HOME"), System.getProperty("user.home") + "/.cache"),
          "hearth",
          "test-packages");

  private Packages() {}

  /** Fills a folder. */
  interface Filler {
    void fill(Path folder) throws IOException;
  }

  /** A folder that is made once for this key, and is whole or absent. */
  static synchronized Path cached(String key, Filler filler) {
    Path folder = CACHE.resolve(UUID.nameUUIDFromBytes(key.getBytes(UTF_8)).toString());
    try {
      if (!Files.exists(folder)) {
        Path staged = Files.createTempDirectory(Files.createDirectories(CACHE), "partial");
        filler.fill(staged);
        Files.move(staged, folder);
      }
      return folder;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A folder for PYTHONPATH, with these requirements and not what they depend on. */
  public static Path python(String... requirements) {
    String python = Command.of("python3", "--version").run().orThrow();
    return cached(
        python + List.of(requirements),
        folder ->
            Command.of("python3", "-m", "pip", "install", "--quiet", "--no-deps", "--target")
                .with(folder.toString())
                .with(requirements)
                .run()
                .orThrow());
  }

  /** A JAVA_HOME of this major version. */
  public static Path java(int version) {
    String requirement = "openjdk=" + version;
    return cached(
            requirement,
            folder ->
                Command.of("micromamba", "create", "--quiet", "--yes", "--no-deps", "--prefix")
                    .with(folder.resolve("conda").toString(), "--channel", "conda-forge")
                    .with(requirement)
                    .run()
                    .orThrow())
        .resolve("conda/lib/jvm");
  }

  /** The jars of these group:artifact:version, and of what they need at run time. */
  public static List<Path> jars(List<String> coordinates) {
    try (Stream<Path> files = Files.list(jarFolder(coordinates))) {
      return files.sorted().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** One group:artifact:version, with any :type:classifier, and without what it needs. */
  public static Path jar(String coordinates) {
    Path folder =
        cached(
            coordinates,
            staged ->
                Command.of(
                        "mvn",
                        "-B",
                        "-q",
                        "-N",
                        "-Dartifact=" + coordinates,
                        "-DoutputDirectory=" + staged)
                    // Later versions demand the parent POM, which Alluxio's client lacks.
                    .with("org.apache.maven.plugins:maven-dependency-plugin:2.8:copy")
                    .run()
                    .orThrow());
    return folder.resolve(folder.toFile().list()[0]);
  }

  public static Path jarFolder(List<String> coordinates) {
    return cached(coordinates.toString(), folder -> fetch(coordinates, folder)).resolve("jars");
  }

  private static void fetch(List<String> coordinates, Path folder) throws IOException {
    String dependency =
        "<dependency><groupId>%s</groupId><artifactId>%s</artifactId><version>%s</version></dependency>";
    Path pom =
        Files.writeString(
            folder.resolve("pom.xml"),
            """
            <project><modelVersion>4.0.0</modelVersion>
            <groupId>test</groupId><artifactId>jars</artifactId><version>1</version>
            <dependencies>%s</dependencies></project>
            """
                .formatted(
                    coordinates.stream()
                        .map(one -> dependency.formatted((Object[]) one.split(":")))
                        .collect(Collectors.joining())));
    Command.of("mvn", "-B", "-q", "-f", pom.toString(), "-DincludeScope=runtime")
        .with("-DoutputDirectory=" + folder.resolve("jars"))
        .with("org.apache.maven.plugins:maven-dependency-plugin:3.11.0:copy-dependencies")
        .run()
        .orThrow();
  }
}

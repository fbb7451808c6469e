package dev.hearth.e2e.spark;

import dev.hearth.e2e.cluster.Command;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The Spark that {@code -Dhearth.spark} names, such as 4.1.4 or 3.5.10_2.13. Without that, jobs run
 * on Hearth's own.
 */
public record SparkUnderTest(String version, String scala, boolean own) {
  public static final SparkUnderTest CURRENT = named(System.getProperty("hearth.spark", ""));

  private static final Predicate<String> SCALA_JAR =
      Pattern.compile("^scala-|_2\\.1[23]-").asPredicate();
  private static final String UNPACK =
      "import sys; sys.path.insert(0, sys.argv[1]); import install; print(install.unpacked(sys.argv[2]))";

  private static SparkUnderTest named(String name) {
    String[] parts = (name.isEmpty() ? System.getProperty("spark.version") : name).split("_");
    return new SparkUnderTest(
        parts[0], parts.length > 1 ? parts[1] : packagedScala(parts[0]), name.isEmpty());
  }

  private static String packagedScala(String version) {
    return version.startsWith("3.") ? "2.12" : "2.13";
  }

  /** Whether its jars are those of the pyspark package, which has spark-sql too. */
  public boolean isPackaged() {
    return scala.equals(packagedScala(version));
  }

  /** Such as 3.5. */
  public String minor() {
    return version.substring(0, version.lastIndexOf('.'));
  }

  /** What to give to {@code --spark-home}, unless it is Hearth's own. */
  public Optional<Path> guestHome() {
    return own ? Optional.empty() : Optional.of(stockHome());
  }

  /** A SPARK_HOME made of the pyspark package. */
  public Path stockHome() {
    return Packages.cached("spark " + version + " " + scala, this::assemble);
  }

  private void assemble(Path home) throws IOException {
    Path installer =
        Path.of(System.getProperty("hearth.root"), "runtime-image/src/main/home/python");
    Path pyspark =
        Path.of(
            Command.of("python3", "-B", "-c", UNPACK, installer.toString(), version)
                .run()
                .orThrow()
                .strip());
    Files.createSymbolicLink(home.resolve("bin"), pyspark.resolve("deps/bin"));
    if (isPackaged()) {
      Files.createSymbolicLink(home.resolve("jars"), pyspark.resolve("deps/jars"));
    } else {
      // Maven would pick other versions of the Java libraries than Spark's distribution has.
      Path jars = Files.createDirectory(home.resolve("jars"));
      link(pyspark.resolve("deps/jars"), SCALA_JAR.negate(), jars);
      link(jarsFromMaven(), SCALA_JAR, jars);
    }
    Path python = Files.createDirectories(home.resolve("python/lib"));
    try (Stream<Path> archives = Files.list(pyspark.resolve("lib"))) {
      for (Path archive : archives.toList()) {
        // A folder under the archive's name lets Python keep its compiled files.
        boolean isPySpark = archive.endsWith("pyspark.zip");
        Files.createSymbolicLink(
            python.resolve(archive.getFileName()), isPySpark ? pyspark : archive);
      }
    }
  }

  private static void link(Path from, Predicate<String> wanted, Path to) throws IOException {
    try (Stream<Path> jars = Files.list(from)) {
      for (Path jar : jars.filter(one -> wanted.test(one.getFileName().toString())).toList()) {
        Files.createSymbolicLink(to.resolve(jar.getFileName()), jar);
      }
    }
  }

  /** The package holds only one Scala's jars. */
  private Path jarsFromMaven() {
    List<String> modules =
        Stream.of("core", "sql", "mllib", "hive")
            .map(module -> "org.apache.spark:spark-%s_%s:%s".formatted(module, scala, version))
            .toList();
    return Packages.jarFolder(modules);
  }
}

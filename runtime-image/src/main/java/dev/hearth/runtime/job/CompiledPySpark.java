package dev.hearth.runtime.job;

import static java.util.stream.Collectors.joining;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * Unpacked and compiled copies of a Spark's Python libraries, in a prepared folder. Spark ships
 * them as zip files of source, which every Python process has to compile again.
 */
public record CompiledPySpark(Path sparkHome, Path prepared) {
  /** Set only in a JVM that starts from a prepared folder. */
  public static final String PREPARED_PROPERTY = "hearth.prepared.folder";

  private static final String ZIP = ".zip";

  /**
   * Spark's search path for Python, with the copies that this JVM has in place of the zip files.
   */
  public static String inPlaceOfZips(String searchPath) {
    String prepared = System.getProperty(PREPARED_PROPERTY);
    String sparkHome = System.getProperty("spark.home");
    return prepared == null || sparkHome == null
        ? searchPath
        : new CompiledPySpark(Path.of(sparkHome), Path.of(prepared)).replaceIn(searchPath);
  }

  /** In a fixed order; none for a Spark without PySpark. */
  public List<Path> zips() throws IOException {
    if (!Files.isDirectory(library())) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(library())) {
      return files.filter(this::isZipOfThisSpark).filter(Files::isRegularFile).sorted().toList();
    }
  }

  /** The folder that holds all the copies. */
  public Path folder() {
    return prepared.resolve("python");
  }

  public Path copyOf(Path zip) {
    String name = String.valueOf(zip.getFileName());
    return folder().resolve(name.substring(0, name.length() - ZIP.length()));
  }

  String replaceIn(String searchPath) {
    return Stream.of(searchPath.split(File.pathSeparator, -1))
        .map(
            entry -> {
              Path zip = Path.of(entry);
              return isZipOfThisSpark(zip) && Files.isDirectory(copyOf(zip))
                  ? copyOf(zip).toString()
                  : entry;
            })
        .collect(joining(File.pathSeparator));
  }

  private boolean isZipOfThisSpark(Path file) {
    return library().equals(file.getParent()) && file.toString().endsWith(ZIP);
  }

  private Path library() {
    return sparkHome.resolve("python/lib");
  }
}

package dev.hearth.runtime.build;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.hearth.protocol.Launch;
import dev.hearth.runtime.agent.Agent;
import dev.hearth.runtime.agent.PreparedSpark;
import dev.hearth.runtime.agent.SparkInstallation;
import dev.hearth.runtime.agent.UnsupportedSparkException;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * {@code java -jar hearth-prepare.jar [folder]} makes a {@link PreparedSpark} for the Spark and the
 * JVM of the image, or the machine, that it runs in.
 */
public final class PrepareSpark {
  /** Shows that Hearth made the folder, and so may replace it. */
  private static final String MARK = ".hearth-prepared";

  private PrepareSpark() {}

  public static void main(String[] args)
      throws IOException, InterruptedException, URISyntaxException {
    if (args.length > 1 || (args.length == 1 && args[0].startsWith("-"))) {
      refuse("Usage: java -jar hearth-prepare.jar [FOLDER]; the default is " + Launch.PREPARED);
    }
    Path folder =
        Path.of(args.length == 0 ? Launch.PREPARED : args[0]).toAbsolutePath().normalize();
    try {
      empty(folder);
      prepare(Agent.home(), folder);
    } catch (AccessDeniedException e) {
      refuse("Cannot write " + e.getFile() + "; run this as a user who can, such as root");
    } catch (UnsupportedSparkException e) {
      refuse(requireNonNull(e.getMessage()));
    }
    System.out.println("Prepared " + System.getenv("SPARK_HOME") + " in " + folder);
  }

  private static void prepare(Path home, Path folder)
      throws IOException, InterruptedException, UnsupportedSparkException {
    for (Path file : PreparedSpark.runtimeFiles(home)) {
      Path copy = folder.resolve(home.relativize(file));
      Files.createDirectories(requireNonNull(copy.getParent()));
      Files.setLastModifiedTime(Files.copy(file, copy), FinishHome.IMAGE_TIME);
    }
    PreparedSpark prepared = new PreparedSpark(folder);
    List<String> sources = prepared.sources();
    List<Path> spark = SparkInstallation.load(folder, List::of);
    Path woven = folder.resolve(WovenJar.NAME);
    WovenJar.write(woven, spark.get(spark.size() - 1), List.of());
    Files.setLastModifiedTime(woven, FinishHome.IMAGE_TIME);

    // The JVM archives no class that comes after a folder. Each job appends those itself.
    String classPath =
        Stream.concat(Stream.of(woven, folder.resolve("hearth-runtime.jar")), spark.stream())
            .filter(Files::isRegularFile)
            .map(Path::toString)
            .collect(joining(File.pathSeparator));
    PySparkCompiler.compile(prepared.python());
    List<String> options = new ArrayList<>(prepared.options());
    options.addAll(List.of("-cp", classPath));
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    if (!Training.isSkipped()) {
      new Training(folder, folder, java, options, home.resolve(Launch.PREPARE_JAR)).run();
    }
    for (String role : Training.ROLES) {
      String archive = "-XX:SharedArchiveFile=" + Training.archive(folder, role);
      Files.write(
          folder.resolve(role + ".options"),
          Stream.concat(Stream.of(archive), options.stream()).map(PrepareSpark::quoted).toList());
    }
    Files.write(prepared.record(), sources);
  }

  /** As a JVM's file of arguments wants it. */
  private static String quoted(String word) {
    return '"' + word.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + '"';
  }

  /** The folder itself stays, as it may be a mounted volume. */
  private static void empty(Path folder) throws IOException {
    Path mark = Files.createDirectories(folder).resolve(MARK);
    List<Path> others;
    try (Stream<Path> files = Files.list(folder)) {
      others = files.filter(file -> !file.equals(mark)).toList();
    }
    if (!others.isEmpty() && !Files.exists(mark)) {
      refuse(folder + " holds files that Hearth did not make; name an empty folder");
    }
    Files.writeString(mark, "");
    Files.deleteIfExists(new PreparedSpark(folder).record());
    for (Path other : others) {
      Folders.deleteTree(other);
    }
  }

  private static void refuse(String message) {
    System.err.println(message);
    System.exit(2);
  }
}

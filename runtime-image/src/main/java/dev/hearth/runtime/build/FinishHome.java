package dev.hearth.runtime.build;

import dev.hearth.protocol.Launch;
import dev.hearth.runtime.agent.SparkLine;
import dev.hearth.runtime.agent.UnsupportedSparkException;
import dev.hearth.runtime.job.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * {@code FinishHome <home>} readies a home for this machine's JVM. {@code FinishHome <home> <image
 * archive> <folder>} trains, into the folder, the archives for the JVM inside an image.
 */
public final class FinishHome {
  /** A JVM drops an archive if a jar's time has changed, and Jib gives every file this one. */
  static final FileTime IMAGE_TIME = FileTime.fromMillis(1000);

  private FinishHome() {}

  public static void main(String[] args)
      throws IOException, InterruptedException, UnsupportedSparkException {
    Path home = Path.of(args[0]).toAbsolutePath();
    List<Path> jars = new ArrayList<>(WovenJar.classPath(home));
    String content = describe(home, jars);
    Path woven = home.resolve(WovenJar.NAME);
    refresh(
        home.resolve("hearth.jar.id"),
        content,
        () -> WovenJar.write(woven, SparkLine.SPARK_4.jar(home), WovenJar.classPath(home)));
    jars.add(woven);
    for (Path jar : jars) {
      Files.setLastModifiedTime(jar, IMAGE_TIME);
    }

    if (args.length == 1) {
      Path java = Path.of(System.getProperty("java.home"), "bin", "java");
      train(
          home,
          home.resolve("cds"),
          java,
          woven.toString(),
          content + Runtime.version() + java + home);
    } else {
      Path folder = Path.of(args[2]).toAbsolutePath();
      Optional<ImageJvm> jvm =
          ImageJvm.unpack(Path.of(args[1]), folder.resolveSibling("image-jvm"));
      Files.createDirectories(folder);
      if (jvm.isPresent()) {
        // The archive records the class path as written, and only a relative one survives the move.
        train(home, folder, jvm.get().java(), "../" + WovenJar.NAME, content + jvm.get().id());
      } else {
        Training.discard(folder);
        System.err.println(
            "The base image's JVM does not run on this machine, so the image gets no class-data archives, and its jobs start more slowly.");
      }
    }
  }

  private static void train(Path home, Path archives, Path java, String classPath, String id)
      throws IOException, InterruptedException, UnsupportedSparkException {
    Files.createDirectories(archives);
    refresh(
        archives.resolve("id"),
        id + Training.isSkipped(),
        () -> {
          // Jars keep their time when they change, so the JVM could take a stale archive for a good
          // one.
          Training.discard(archives);
          if (!Training.isSkipped()) {
            Path program = home.resolve(Launch.PREPARE_JAR);
            new Training(home, archives, java, List.of("-cp", classPath), program).run();
          }
        });
  }

  private interface Step {
    void run() throws IOException, InterruptedException, UnsupportedSparkException;
  }

  /** Runs a step unless it last ran on the same things. */
  private static void refresh(Path record, String things, Step step)
      throws IOException, InterruptedException, UnsupportedSparkException {
    String id = Text.digest(List.of(things));
    if (!Files.exists(record) || !Files.readString(record).equals(id)) {
      Files.deleteIfExists(record);
      step.run();
      Files.writeString(record, id);
    }
  }

  private static String describe(Path home, List<Path> jars) throws IOException {
    MessageDigest digest = Text.sha256();
    for (Path hearths : List.of(jars.get(0), jars.get(1), home.resolve(Launch.PREPARE_JAR))) {
      digest.update(Files.readAllBytes(hearths));
    }
    return Text.hex(digest) + jars.stream().map(Path::getFileName).toList();
  }
}

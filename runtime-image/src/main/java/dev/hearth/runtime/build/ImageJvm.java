package dev.hearth.runtime.build;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hearth.protocol.Json;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarFile;

/** The JVM of a base image, unpacked to run on this machine. An archive fits only its own JVM. */
record ImageJvm(Path java, String id) {
  private static final Pattern OF_A_JVM = Pattern.compile(".*(java|jvm|jdk|jre).*");

  /** Empty when it is for another system or processor. */
  static Optional<ImageJvm> unpack(Path image, Path root) throws IOException, InterruptedException {
    Folders.deleteTree(root);
    Files.createDirectories(root);
    String id;
    try (TarFile archive = new TarFile(image)) {
      JsonNode layers =
          Json.read(entry(archive, "manifest.json").readAllBytes(), JsonNode.class)
              .path(0)
              .path("Layers");
      id = layers.toString();
      for (JsonNode layer : layers) {
        extract(new GZIPInputStream(entry(archive, layer.asText()), 1 << 16), root.toRealPath());
      }
    }
    try (Stream<Path> files = Files.walk(root)) {
      Optional<Path> java =
          files
              .filter(file -> file.endsWith("bin/java") && !Files.isSymbolicLink(file))
              .findFirst();
      return java.isPresent() && runs(java.get())
          ? Optional.of(new ImageJvm(java.get(), id))
          : Optional.empty();
    }
  }

  private static InputStream entry(TarFile archive, String name) throws IOException {
    return archive.getInputStream(
        archive.getEntries().stream()
            .filter(entry -> entry.getName().equals(name))
            .findFirst()
            .orElseThrow());
  }

  private static void extract(InputStream layer, Path root) throws IOException {
    try (TarArchiveInputStream tar = new TarArchiveInputStream(layer)) {
      for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
        Path target = inside(root, Path.of("/"), entry.getName());
        if (!OF_A_JVM.matcher(entry.getName()).matches() || entry.isDirectory() || entry.isLink()) {
          continue;
        }
        Files.createDirectories(target.getParent());
        Files.deleteIfExists(target);
        if (entry.isSymbolicLink()) {
          // Debian's JVM keeps its settings behind links into /etc, which must stay inside the
          // root.
          Path folder = Path.of("/").resolve(entry.getName()).resolve("..");
          Files.createSymbolicLink(target, inside(root, folder, entry.getLinkName()));
        } else if (entry.isFile()) {
          Files.copy(tar, target);
          Files.setLastModifiedTime(target, entry.getLastModifiedTime());
          target.toFile().setExecutable((entry.getMode() & 0100) != 0);
        }
      }
    }
  }

  private static Path inside(Path root, Path folder, String name) {
    return root.resolve(folder.resolve(name).normalize().toString().substring(1));
  }

  private static boolean runs(Path java) throws InterruptedException {
    try {
      return new ProcessBuilder(java.toString(), "-version")
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start()
              .waitFor()
          == 0;
    } catch (IOException notForThisMachine) {
      return false;
    }
  }
}

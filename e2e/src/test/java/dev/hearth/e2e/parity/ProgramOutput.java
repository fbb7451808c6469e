package dev.hearth.e2e.parity;

import dev.hearth.e2e.local.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** What a program printed and wrote. */
final class ProgramOutput {
  private ProgramOutput() {}

  /** Its facts, and the lines of the text files in each folder below {@code out}. */
  static Map<String, String> of(String printed, Path folder) throws IOException {
    Map<String, List<String>> written = new TreeMap<>();
    try (Stream<Path> files = Files.walk(folder.resolve("out"))) {
      // Parts have random names, and checksums beside them.
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        if (!file.getFileName().toString().startsWith(".")) {
          written
              .computeIfAbsent(
                  folder.relativize(file.getParent()).toString(), key -> new ArrayList<>())
              .addAll(Files.readAllLines(file));
        }
      }
    }
    written.values().forEach(Collections::sort);
    Map<String, String> output = new TreeMap<>(Run.factsIn(printed));
    written.forEach((name, lines) -> output.put(name, lines.toString()));
    return output;
  }
}

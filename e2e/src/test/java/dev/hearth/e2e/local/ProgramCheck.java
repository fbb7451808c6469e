package dev.hearth.e2e.local;

import com.example.generated.Fate;
import com.example.generated.Line;
import com.example.generated.Program;
import com.example.generated.ProgramBatch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;

/** Reads what a generated program has left, without Spark, and compares it with the model. */
final class ProgramCheck {
  private final SoftAssertions softly;
  private final Path folder;
  private final Fate fate;
  private final boolean edited;
  private final Program before;
  private final Program after;
  private final Map<String, Set<String>> tags = new TreeMap<>();

  ProgramCheck(SoftAssertions softly, int seed, Path folder, boolean edited) {
    this.edited = edited;
    this.softly = softly;
    this.folder = folder;
    before = new Program(seed, false, false);
    fate = Fate.of(before);
    after = new Program(seed, fate.inputChanges(), edited);
  }

  /** The stop is Hearth's message, or null if the program ran to its end. */
  void check(String stop) throws IOException {
    String error = Files.readString(folder.resolve(ProgramBatch.ENDED));
    if (!error.isEmpty()) {
      fail(error);
    } else if (stop == null) {
      checkWhole();
    } else {
      checkStopped(stop);
    }
  }

  private void checkWhole() throws IOException {
    for (Map.Entry<String, List<List<Line>>> target : after.targets().entrySet()) {
      compare("out/" + target.getKey(), target.getValue().get(target.getValue().size() - 1));
    }
    for (Map.Entry<Integer, List<Line>> result : after.results().entrySet()) {
      compare("result" + result.getKey(), result.getValue());
    }
    tags.entrySet().stream()
        .filter(row -> row.getValue().size() > 1)
        .findFirst()
        .ifPresent(row -> fail("it mixes two attempts: " + row));
  }

  private void checkStopped(String stop) throws IOException {
    if (!mayStop(stop) || !stop.matches(".*(/out/|the table p).*")) {
      fail("it was stopped: " + stop);
    }
    for (String target : after.targets().keySet()) {
      Map<Line, Long> found = counted(read("out/" + target));
      boolean onceHeld =
          Stream.of(before, after)
              .flatMap(program -> program.targets().get(target).stream())
              .map(ProgramCheck::counted)
              .anyMatch(
                  held ->
                      found.keySet().stream()
                          .allMatch(line -> found.get(line) <= held.getOrDefault(line, 0L)));
      if (!onceHeld) {
        fail("it was stopped with rows in " + target + " that no run puts there");
      }
    }
  }

  /**
   * Rows that were added for the old input cannot be taken back. An RDD's finished files look like
   * any other job's. An RDD over files that have been overwritten may have other partitions.
   */
  private boolean mayStop(String stop) {
    if (edited) {
      // Nor can those of an append that an edit may have changed.
      return true;
    }
    String statement =
        after
            .toString()
            .lines()
            .skip(1L + Integer.parseInt(stop.split("[: ]")[1]))
            .findFirst()
            .orElseThrow();
    return fate.inputChanges()
        || (stop.contains("ended while it wrote") && statement.contains("as text"))
        || (stop.contains("needs what") && after.toString().contains("RDD"));
  }

  private void compare(String name, List<Line> expected) throws IOException {
    List<Line> found = read(name);
    if (!counted(found).equals(counted(expected))) {
      fail(
          "%s has %d rows, which are not the model's %d"
              .formatted(name, found.size(), expected.size()));
    }
  }

  private List<Line> read(String name) throws IOException {
    List<Line> lines = new ArrayList<>();
    try (Stream<Path> files =
        Files.exists(folder.resolve(name)) ? Files.walk(folder.resolve(name)) : Stream.of()) {
      for (Path file : files.filter(this::isData).toList()) {
        for (String text : Files.readAllLines(file)) {
          Line line = Line.parse(text);
          lines.add(line);
          tags.computeIfAbsent(
                  "statement " + line.origin() + ", id " + line.id(), row -> new TreeSet<>())
              .add(text.substring(text.lastIndexOf(',') + 1));
        }
      }
    }
    return lines;
  }

  private boolean isData(Path file) {
    return Files.isRegularFile(file) && !folder.relativize(file).toString().matches(".*/[._].*");
  }

  private static Map<Line, Long> counted(List<Line> lines) {
    return lines.stream().collect(Collectors.groupingBy(line -> line, Collectors.counting()));
  }

  private void fail(String what) {
    softly.fail("%s%n%s%s", what, after, fate);
  }
}

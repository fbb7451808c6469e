package dev.hearth.runtime.job;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Names the lines of a Python or SQL program by their text, which an edit above them leaves. */
public final class ScriptLines {
  private static volatile Map<String, String> anchors = Map.of();

  private ScriptLines() {}

  public static void load(Path script) throws IOException {
    Map<String, String> found = new HashMap<>();
    Map<String, Integer> occurrences = new HashMap<>();
    for (String line : Files.readAllLines(script, ISO_8859_1)) {
      String text = Text.digest(List.of(line.strip()));
      found.put(
          script.getFileName() + ":" + (found.size() + 1),
          text + "." + occurrences.merge(text, 1, Integer::sum));
    }
    anchors = found;
  }

  /** The call site itself, for a line of any other file. */
  public static String anchorOf(String callSite) {
    return anchors.getOrDefault(callSite, callSite);
  }
}

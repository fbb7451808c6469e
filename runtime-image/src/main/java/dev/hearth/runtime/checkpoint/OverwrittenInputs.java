package dev.hearth.runtime.checkpoint;

import dev.hearth.protocol.Json;
import dev.hearth.runtime.job.Text;
import dev.hearth.runtime.store.Folder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * The folders that a job has read and then overwritten. Once that write has begun, no later attempt
 * can read what the first one did, so the job's folder keeps a record of what its files were.
 */
public final class OverwrittenInputs {
  private static final String RECORDS = "overwritten";

  private final Folder folder;

  /** Earlier attempts' records, until this attempt comes to the same write. */
  private final List<Overwrite> ahead = new ArrayList<>();

  private final Set<Overwrite> replayed = new HashSet<>();
  private final Set<String> read = new HashSet<>();
  private final Set<String> written = new HashSet<>();
  private final Map<List<String>, List<String>> listings = new HashMap<>();

  /**
   * A write that replaces a folder.
   *
   * @param listings the files that fingerprints saw there, by a digest of the paths that were read
   */
  record Overwrite(String target, Map<String, List<String>> listings) {}

  public OverwrittenInputs(Folder folder) throws IOException {
    this.folder = folder;
    for (String name : folder.list(RECORDS).keySet()) {
      byte[] json = folder.read(RECORDS + "/" + name);
      try {
        ahead.add(Json.read(json, Overwrite.class));
      } catch (IOException cutShort) {
        // Its driver died while it wrote the record, and so before it touched the target.
      }
    }
  }

  /** The files that a fingerprint is to count for these paths, which now hold {@code files}. */
  public synchronized List<String> asFirstSeen(List<String> paths, List<String> files) {
    for (Overwrite earlier : ahead) {
      List<String> then = earlier.listings().get(Text.digest(paths));
      if (then != null) {
        replayed.add(earlier);
        return then;
      }
    }
    listings.putIfAbsent(paths, files);
    return files;
  }

  /** A query is about to read this. Gives the folder of it that an earlier attempt has replaced. */
  public synchronized Optional<String> beforeRead(String path) {
    read.add(path);
    return ahead.stream().map(Overwrite::target).filter(target -> overlap(target, path)).findAny();
  }

  /**
   * A write is about to replace this folder.
   *
   * @return false if an earlier attempt made that write from the folder's old files, and this one
   *     has not restored anything that was made from them
   */
  public synchronized boolean beforeOverwrite(String target) throws IOException {
    Optional<Overwrite> earlier =
        ahead.stream().filter(overwrite -> overwrite.target().equals(target)).findAny();
    if (earlier.isPresent() && !replayed.contains(earlier.get())) {
      return false;
    }
    earlier.ifPresent(ahead::remove);
    // After its first overwrite the folder holds the job's own output, which every attempt makes.
    if (written.add(target) && earlier.isEmpty()) {
      record(target);
    }
    return true;
  }

  private void record(String target) throws IOException {
    Map<String, List<String>> seen = new TreeMap<>();
    listings.forEach(
        (paths, files) -> {
          if (paths.stream().anyMatch(path -> overlap(target, path))) {
            seen.put(Text.digest(paths), files);
          }
        });
    if (!seen.isEmpty() || read.stream().anyMatch(path -> overlap(target, path))) {
      folder.write(
          RECORDS + "/" + Text.digest(List.of(target)), Json.write(new Overwrite(target, seen)));
    }
  }

  private static boolean overlap(String first, String second) {
    return (first + "/").startsWith(second + "/") || (second + "/").startsWith(first + "/");
  }
}

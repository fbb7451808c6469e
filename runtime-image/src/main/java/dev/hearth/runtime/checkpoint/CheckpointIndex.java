package dev.hearth.runtime.checkpoint;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hearth.protocol.Json;
import dev.hearth.runtime.job.Text;
import dev.hearth.runtime.store.Folder;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The checkpoints that earlier drivers left in one folder, as they were when this one started. */
final class CheckpointIndex {
  static final String MANIFESTS = "manifests";
  static final String PRUNED = "pruned";
  static final String REJECTED = "rejected";

  private static final Pattern NAME = Pattern.compile("(\\w+)-(\\w+)-(\\w+)\\.json");

  final String location;
  private final Folder folder;
  private final List<Entry> entries;
  private final Set<String> pruned;
  private final Set<String> rejected;
  private @Nullable Boolean allSound;

  /** What a manifest's file name tells without a request to read it. */
  record Entry(String site, String key, String id) {
    static Entry of(CheckpointManifest manifest) {
      return new Entry(site(manifest.callSite()), manifest.fingerprint().key(), manifest.id());
    }

    static String site(String callSite) {
      return Text.digest(List.of(callSite)).substring(0, 8);
    }

    String file() {
      return MANIFESTS + "/" + site + "-" + key + "-" + id + ".json";
    }
  }

  CheckpointIndex(String location, Folder folder, Set<String> rejectedHere) throws IOException {
    this.location = location;
    this.folder = folder;
    this.entries =
        folder.list(MANIFESTS).keySet().stream()
            .map(NAME::matcher)
            .filter(Matcher::matches)
            .map(name -> new Entry(name.group(1), name.group(2), name.group(3)))
            .sorted(Comparator.comparing(Entry::id).reversed())
            .toList();
    this.pruned = entries.isEmpty() ? Set.of() : folder.list(PRUNED).keySet();
    this.rejected = new HashSet<>(rejectedHere);
    if (!entries.isEmpty()) {
      rejected.addAll(folder.list(REJECTED).keySet());
    }
  }

  /** Newest first. */
  List<Entry> entries() {
    return entries;
  }

  boolean isPruned(Entry entry) {
    return pruned.contains(entry.id());
  }

  boolean hasRejections() {
    return !rejected.isEmpty();
  }

  /** Empty for a manifest that was cut short, or that a later Hearth wrote. */
  Optional<CheckpointManifest> manifest(Entry entry) throws IOException {
    byte[] json;
    try {
      json = folder.read(entry.file());
    } catch (FileNotFoundException deleted) {
      return Optional.empty();
    }
    try {
      JsonNode tree = Json.read(json, JsonNode.class);
      CheckpointManifest manifest =
          Json.read(Json.write(tree.path("manifest")), CheckpointManifest.class);
      return Optional.of(manifest)
          .filter(read -> checksum(tree.path("manifest")).equals(tree.path("checksum").asText()))
          .filter(
              read -> read.format() == CheckpointManifest.FORMAT && Entry.of(read).equals(entry));
    } catch (IOException unreadable) {
      return Optional.empty();
    }
  }

  static byte[] seal(CheckpointManifest manifest) throws IOException {
    JsonNode tree = Json.read(Json.write(manifest), JsonNode.class);
    return Json.write(new TreeMap<>(Map.of("manifest", tree, "checksum", checksum(tree))));
  }

  private static String checksum(JsonNode manifest) {
    return Text.digest(List.of(manifest.toString()));
  }

  /** Why a checkpoint cannot be used; empty when it can. */
  Optional<String> fault(Entry entry, CheckpointManifest manifest) throws IOException {
    if (rejected.contains(entry.id())) {
      return Optional.of("an earlier attempt found it damaged");
    }
    if (isPruned(entry)) {
      return allSound()
          ? Optional.empty()
          : Optional.of("it was deleted for a later checkpoint, which cannot be used");
    }
    Map<String, Long> lengths = folder.list(CheckpointManifest.partsFolder(entry.id()));
    return manifest.parts().stream()
        .filter(part -> !Objects.equals(lengths.get(part.name()), part.length()))
        .findFirst()
        .map(
            part ->
                "its part "
                    + folder.locationOf(
                        CheckpointManifest.partsFolder(entry.id()) + "/" + part.name())
                    + (lengths.containsKey(part.name()) ? " has the wrong length" : " is missing"));
  }

  /** A pruned checkpoint can be stepped over only while those that were made from it are whole. */
  private boolean allSound() throws IOException {
    if (allSound == null) {
      boolean sound = rejected.isEmpty();
      for (Entry entry : entries) {
        if (sound && !isPruned(entry)) {
          Optional<CheckpointManifest> manifest = manifest(entry);
          sound = manifest.isPresent() && fault(entry, manifest.get()).isEmpty();
        }
      }
      allSound = sound;
    }
    return allSound;
  }
}

package dev.hearth.runtime.pool;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hearth.protocol.Json;
import dev.hearth.protocol.PoolEntry;
import dev.hearth.protocol.PoolPolicy;
import dev.hearth.runtime.checkpoint.CheckpointManifest;
import dev.hearth.runtime.job.Text;
import dev.hearth.runtime.store.BucketSettings;
import dev.hearth.runtime.store.Folder;
import dev.hearth.runtime.store.StoreClients;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.jspecify.annotations.Nullable;

/**
 * A pool's entries. Each is a subfolder, named by its key, with parts and a manifest that is
 * written last. Jobs take no locks here: a reader checks all that it reads, and computes the
 * dataset if anything is wrong.
 */
public final class PoolFolder {
  private static final int FORMAT = 1;
  private static final String MANIFEST = "manifest.json";
  private static final String USES = "uses.json";
  private static final Pattern KEY = Pattern.compile("[0-9a-f]{32}");

  private static volatile @Nullable PoolFolder instance;

  private final PoolPolicy policy;
  private final Map<String, String> sparkConf;
  private final Clock clock;
  private @Nullable Folder root;

  /**
   * What makes an entry whole.
   *
   * @param content its id names this one writing of the entry
   */
  record Manifest(
      int format, String key, String name, long createdMillis, CheckpointManifest content) {}

  record Sealed(JsonNode manifest, String checksum) {}

  /** Two jobs that read an entry at once may count as one. */
  record Uses(long count, long lastMillis) {}

  /** All that lies in an entry's folder, whole or not. */
  private record Stored(String key, long bytes, long touchedMillis) {}

  public PoolFolder(PoolPolicy policy, Map<String, String> sparkConf, Clock clock) {
    this.policy = policy;
    this.sparkConf = sparkConf;
    this.clock = clock;
  }

  /** Makes the one that tasks find. It does not touch the store yet. */
  public static void forThisProcess(PoolPolicy policy, Map<String, String> sparkConf) {
    instance = new PoolFolder(policy, sparkConf, Clock.systemUTC());
  }

  public static PoolFolder ofThisProcess() {
    return requireNonNull(instance, "The job has no pool");
  }

  public PoolPolicy policy() {
    return policy;
  }

  /** Where an entry's parts lie, as a checkpoint's do in a job's folder. */
  public Folder entry(String key) throws IOException {
    if (!KEY.matcher(key).matches()) {
      throw new IllegalArgumentException(key + " is not the key of an entry");
    }
    return root().subfolder(key);
  }

  /** Empty for an entry that is missing, unfinished, damaged or past the pool's ttl. */
  public Optional<CheckpointManifest> find(String key) throws IOException {
    Optional<Manifest> manifest = manifest(key);
    return manifest.isEmpty() || hasExpired(uses(manifest.get()).lastMillis())
        ? Optional.empty()
        : manifest.map(Manifest::content);
  }

  public void noteUse(String key) throws IOException {
    Optional<Manifest> manifest = manifest(key);
    if (manifest.isPresent()) {
      entry(key)
          .write(USES, Json.write(new Uses(uses(manifest.get()).count() + 1, clock.millis())));
    }
  }

  /**
   * Makes an entry of parts that have been written. If another job was faster, they are deleted.
   *
   * @param unreadable the id of a writing that this job could not read, and now replaces
   */
  public void publish(
      String key, String name, CheckpointManifest content, @Nullable String unreadable)
      throws IOException {
    Folder entry = entry(key);
    if (find(key).filter(other -> !other.id().equals(unreadable)).isPresent()) {
      discard(key, content.id());
      return;
    }
    Optional<Manifest> replaced = manifest(key);
    JsonNode tree =
        Json.read(
            Json.write(new Manifest(FORMAT, key, name, clock.millis(), content)), JsonNode.class);
    entry.delete(USES);
    entry.write(MANIFEST, Json.write(new Sealed(tree, checksum(tree))));
    if (replaced.isPresent()) {
      discard(key, replaced.get().content().id());
    }
  }

  /** Deletes the parts of one writing. */
  public void discard(String key, String id) throws IOException {
    entry(key).delete(CheckpointManifest.partsFolder(id));
  }

  /** The manifest goes first, so that no job begins to read what is being deleted. */
  public void remove(String key) throws IOException {
    entry(key).delete(MANIFEST);
    root().delete(key);
  }

  /** Removes the entries that are past the ttl, and the least recently used past the size. */
  public void trim() throws IOException {
    long bytes = 0;
    for (Stored entry : stored()) {
      bytes += entry.bytes();
      if (bytes > policy.maxBytes() || hasExpired(entry.touchedMillis())) {
        remove(entry.key());
      }
    }
  }

  /** The most recently used first. */
  public List<PoolEntry> entries() throws IOException {
    List<PoolEntry> entries = new ArrayList<>();
    for (Stored entry : stored()) {
      Optional<Manifest> manifest = manifest(entry.key());
      entries.add(
          new PoolEntry(
              entry.key(),
              manifest.map(Manifest::name).orElse(""),
              manifest.map(whole -> whole.content().callSite()).orElse(""),
              entry.bytes(),
              manifest.map(Manifest::createdMillis).orElse(entry.touchedMillis()),
              entry.touchedMillis(),
              manifest.isEmpty() ? 0 : uses(manifest.get()).count()));
    }
    return entries;
  }

  /** The most recently touched first. Whatever else lies in the folder is not Hearth's. */
  private List<Stored> stored() throws IOException {
    return root().filesBySubfolder().entrySet().stream()
        .filter(entry -> KEY.matcher(entry.getKey()).matches())
        .map(
            entry ->
                new Stored(
                    entry.getKey(),
                    entry.getValue().stream().mapToLong(FileStatus::getLen).sum(),
                    entry.getValue().stream()
                        .mapToLong(FileStatus::getModificationTime)
                        .max()
                        .orElse(0)))
        .sorted(Comparator.comparingLong(Stored::touchedMillis).reversed())
        .toList();
  }

  private boolean hasExpired(long usedMillis) {
    return clock.millis() - usedMillis > TimeUnit.SECONDS.toMillis(policy.ttlSeconds());
  }

  private Optional<Manifest> manifest(String key) throws IOException {
    return read(key, MANIFEST, Sealed.class)
        .filter(
            file -> file.manifest() != null && checksum(file.manifest()).equals(file.checksum()))
        .flatMap(file -> parse(Json.write(file.manifest()), Manifest.class))
        .filter(manifest -> manifest.format() == FORMAT && key.equals(manifest.key()))
        // The id becomes part of a path that is deleted.
        .filter(manifest -> manifest.content().id().matches("[0-9a-f]+"));
  }

  private Uses uses(Manifest manifest) throws IOException {
    return read(manifest.key(), USES, Uses.class).orElse(new Uses(0, manifest.createdMillis()));
  }

  private <T> Optional<T> read(String key, String file, Class<T> type) throws IOException {
    try {
      return parse(entry(key).read(file), type);
    } catch (FileNotFoundException missing) {
      return Optional.empty();
    }
  }

  private static <T> Optional<T> parse(byte[] json, Class<T> type) {
    try {
      return Optional.of(Json.read(json, type));
    } catch (IOException damaged) {
      return Optional.empty();
    }
  }

  private static String checksum(JsonNode manifest) {
    return Text.digest(List.of(manifest.toString()));
  }

  private synchronized Folder root() throws IOException {
    if (root == null) {
      root = StoreClients.open(policy.location(), BucketSettings.of(policy), sparkConf);
    }
    return root;
  }
}

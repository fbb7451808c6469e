package dev.hearth.runtime.checkpoint;

import static java.util.Objects.requireNonNull;

import dev.hearth.protocol.CheckpointPolicy;
import dev.hearth.protocol.CheckpointReport;
import dev.hearth.runtime.job.Text;
import dev.hearth.runtime.store.CheckpointStore;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Finds earlier checkpoints, records new ones, deletes old ones, and keeps count of it all. */
public final class CheckpointCatalog {
  private static final int MAX_REASONS = 5;

  private final CheckpointStore storage;
  private final String mark = UUID.randomUUID().toString();
  private final Set<String> taken = new HashSet<>();
  private final Counts counts = new Counts();
  private @Nullable List<CheckpointIndex> indexes;

  public CheckpointCatalog(CheckpointStore storage) {
    this.storage = storage;
  }

  /** Rises with time, and is never made twice. */
  public static String newId() {
    return String.format(
        Locale.ROOT,
        "%011x%s",
        System.currentTimeMillis(),
        UUID.randomUUID().toString().substring(0, 8));
  }

  /** Claims the folder, once, and only then looks at what is in it. Gives the claim's mark. */
  public synchronized String open() throws IOException {
    if (indexes == null) {
      storage.claim(mark);
      CheckpointPolicy policy = storage.policy();
      List<CheckpointIndex> found = new ArrayList<>();
      if (policy.resume() || policy.restoreFrom() != null) {
        Set<String> rejected = storage.own().list(CheckpointIndex.REJECTED).keySet();
        if (policy.resume()) {
          found.add(new CheckpointIndex(policy.location(), storage.own(), rejected));
        }
        if (policy.restoreFrom() != null) {
          CheckpointIndex other =
              new CheckpointIndex(policy.restoreFrom(), storage.at(policy.restoreFrom()), rejected);
          found.add(other);
          if (other.entries().isEmpty()
              && storage.at(other.location).list(CheckpointStore.JOURNAL).isEmpty()) {
            notRestored("checkpoint.restoreFrom", "there is no checkpoint at " + other.location);
          }
        }
      }

      indexes = found;
    }
    return mark;
  }

  /** Whether earlier drivers have left any checkpoint. */
  public synchronized boolean hasEarlier() throws IOException {
    open();
    return requireNonNull(indexes).stream().anyMatch(index -> !index.entries().isEmpty());
  }

  /** Whether they have left one of this computation, whole or not. */
  public synchronized boolean hasEarlier(CheckpointManifest.Fingerprint fingerprint)
      throws IOException {
    open();
    return requireNonNull(indexes).stream()
        .flatMap(index -> index.entries().stream())
        .anyMatch(entry -> keys(fingerprint).contains(entry.key()));
  }

  /** The first release recorded neither the parallelism nor the platform. */
  private static List<String> keys(CheckpointManifest.Fingerprint fingerprint) {
    return List.of(fingerprint.key(), fingerprint.withoutParallelism().withoutPlatform().key());
  }

  /** Whether the parts of something that has no manifest file, such as a cache, can be read. */
  public synchronized boolean isWhole(StoredCheckpoint stored) throws IOException {
    open();
    CheckpointManifest manifest = stored.manifest();
    for (CheckpointIndex index : requireNonNull(indexes)) {
      if (index.location.equals(stored.location())) {
        return index.fault(CheckpointIndex.Entry.of(manifest), manifest).isEmpty();
      }
    }
    return false;
  }

  /** An earlier driver's checkpoint of this very computation. Each is handed out once. */
  public synchronized Optional<StoredCheckpoint> restore(
      String callSite, CheckpointManifest.Fingerprint fingerprint) throws IOException {
    open();
    List<String> keys = keys(fingerprint);
    Optional<String> fault = Optional.empty();
    for (CheckpointIndex index : requireNonNull(indexes)) {
      for (CheckpointIndex.Entry entry : index.entries()) {
        if (keys.contains(entry.key()) && taken.add(entry.id())) {
          Optional<CheckpointManifest> manifest = index.manifest(entry);
          fault =
              manifest.isPresent()
                  ? index.fault(entry, manifest.get())
                  : Optional.of("its manifest cannot be read");
          if (fault.isEmpty()) {
            StoredCheckpoint stored =
                new StoredCheckpoint(index.location, manifest.orElseThrow(), index.isPruned(entry));
            counts.restored(stored);
            return Optional.of(stored);
          }
        }
      }
    }
    (fault.isPresent() ? fault : difference(callSite, fingerprint))
        .ifPresent(reason -> notRestored(callSite, reason));
    return Optional.empty();
  }

  /** How the oldest checkpoint of this line that nothing has asked for differs, if there is one. */
  private Optional<String> difference(String callSite, CheckpointManifest.Fingerprint now)
      throws IOException {
    String site = CheckpointIndex.Entry.site(callSite);
    for (CheckpointIndex index : requireNonNull(indexes)) {
      Optional<CheckpointIndex.Entry> oldest =
          index.entries().stream()
              .filter(entry -> entry.site().equals(site) && !taken.contains(entry.id()))
              .min(Comparator.comparing(CheckpointIndex.Entry::id));
      if (oldest.isPresent() && !counts.hasReasonFor(callSite)) {
        return index.manifest(oldest.get()).map(then -> difference(then.fingerprint(), now));
      }
    }
    return Optional.empty();
  }

  private static String difference(
      CheckpointManifest.Fingerprint then, CheckpointManifest.Fingerprint now) {
    if (then.program().isEmpty()) {
      return "the earlier attempt could not show that its rows were safe to reuse";
    }
    if (!then.withoutPlatform().program().equals(now.withoutPlatform().program())) {
      return "the program, its arguments or its settings have changed";
    }
    if (!then.equals(then.withoutPlatform()) && !then.program().equals(now.program())) {
      return "the Java version, or a setting of Hadoop or the JVM has changed";
    }
    if (then.withoutParallelism().equals(now.withoutParallelism())) {
      return "its rows depend on how the input is split, and the number of task slots has changed";
    }
    return then.inputs().equals(now.inputs())
        ? "its plan, a value that it captured or a random seed has changed"
        : "its input files, or a checkpoint that it is made from, have changed";
  }

  public void notRestored(String callSite, String reason) {
    if (storage.policy().resume() || storage.policy().restoreFrom() != null) {
      counts.notRestored(new CheckpointReport.NotRestored(callSite, Text.cut(reason, 400)));
    }
  }

  public StoredCheckpoint commit(CheckpointManifest manifest) throws IOException {
    open();
    storage.own().write(CheckpointIndex.Entry.of(manifest).file(), CheckpointIndex.seal(manifest));
    counts.written(manifest);
    return new StoredCheckpoint(storage.policy().location(), manifest, false);
  }

  /** A pruned checkpoint has been written again, under its old id. */
  public StoredCheckpoint revive(CheckpointManifest manifest) throws IOException {
    StoredCheckpoint stored = commit(manifest);
    storage.own().delete(CheckpointIndex.PRUNED + "/" + manifest.id());
    return stored;
  }

  /** Keeps every later attempt from a checkpoint that turned out damaged. */
  public static void reject(CheckpointStore storage, String id) throws IOException {
    storage.own().write(CheckpointIndex.REJECTED + "/" + id, new byte[0]);
  }

  /**
   * Deletes the parts of a checkpoint that this driver can no longer reach.
   *
   * @param superseded whether a restarted driver would only step over it, on its way to a later one
   */
  public void prune(StoredCheckpoint stored, boolean superseded) throws IOException {
    boolean replayNeedsIt = storage.policy().resume() && (!superseded || sawDamage());
    if (replayNeedsIt
        || stored.hollow()
        || !stored.location().equals(storage.policy().location())
        || !storage.isClaimedWith(mark)) {
      return;
    }
    CheckpointManifest manifest = stored.manifest();
    if (superseded) {
      storage.own().write(CheckpointIndex.PRUNED + "/" + manifest.id(), new byte[0]);
    } else {
      storage.own().delete(CheckpointIndex.Entry.of(manifest).file());
    }
    storage.own().delete(CheckpointManifest.partsFolder(manifest.id()));
    counts.pruned(manifest);
  }

  private synchronized boolean sawDamage() {
    return requireNonNull(indexes).stream().anyMatch(CheckpointIndex::hasRejections);
  }

  public CheckpointReport report(int verifiedExecutors) {
    return counts.report(verifiedExecutors);
  }

  /** Has a lock of its own, so that a slow store never holds up a report. */
  private static final class Counts {
    private final Set<CheckpointReport.NotRestored> reasons = new LinkedHashSet<>();
    private int written;
    private int restored;
    private int pruned;
    private long bytes;
    private long savedMillis;

    synchronized void written(CheckpointManifest manifest) {
      written++;
      bytes += manifest.bytes();
    }

    synchronized void restored(StoredCheckpoint stored) {
      restored++;
      bytes += stored.hollow() ? 0 : stored.manifest().bytes();
      savedMillis += stored.manifest().computeMillis();
    }

    synchronized void pruned(CheckpointManifest manifest) {
      pruned++;
      bytes -= manifest.bytes();
    }

    synchronized void notRestored(CheckpointReport.NotRestored reason) {
      if (reasons.size() < MAX_REASONS) {
        reasons.add(reason);
      }
    }

    synchronized boolean hasReasonFor(String callSite) {
      return reasons.stream().anyMatch(reason -> reason.callSite().equals(callSite));
    }

    synchronized CheckpointReport report(int verified) {
      return new CheckpointReport(
          verified, written, restored, pruned, bytes, savedMillis, List.copyOf(reasons));
    }
  }
}

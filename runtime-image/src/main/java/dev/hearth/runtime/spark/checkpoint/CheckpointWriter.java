package dev.hearth.runtime.spark.checkpoint;

import dev.hearth.protocol.Failure;
import dev.hearth.runtime.checkpoint.CheckpointCatalog;
import dev.hearth.runtime.checkpoint.CheckpointManifest;
import dev.hearth.runtime.checkpoint.CheckpointPruner;
import dev.hearth.runtime.checkpoint.StoredCheckpoint;
import dev.hearth.runtime.job.JobFailure;
import dev.hearth.runtime.spark.fingerprint.Ancestry;
import dev.hearth.runtime.spark.fingerprint.FingerprintResult;
import dev.hearth.runtime.spark.fingerprint.Fingerprints;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.spark.SparkContext;
import org.apache.spark.rdd.CheckpointRDD;
import org.apache.spark.rdd.RDD;
import org.jspecify.annotations.Nullable;
import scala.reflect.ClassTag;

/** Restores and writes checkpoints, and follows which jobs read them. */
final class CheckpointWriter {
  /** A local property of the jobs that run for a checkpoint. Spark hands it to its own threads. */
  private static final String WRITING = "hearth.checkpoint";

  private final CheckpointCatalog catalog;
  private final CheckpointPruner pruner;
  private final Fingerprints fingerprints;

  /** Checkpoints that a restarted driver could take in place of the jobs that made them. */
  private final Set<String> restorable = ConcurrentHashMap.newKeySet();

  CheckpointWriter(CheckpointCatalog catalog, Fingerprints fingerprints) {
    this.catalog = catalog;
    this.pruner = new CheckpointPruner(catalog);
    this.fingerprints = fingerprints;
  }

  /**
   * Runs before each job. Spark writes a checkpoint after the first job that computes its data, by
   * computing it again; here the job waits for the checkpoint, and reads that.
   */
  void beforeJob(RDD<?> rdd, @Nullable Properties properties) {
    settleLineage(rdd);
    String reader = properties == null ? "" : properties.getProperty(WRITING, "");
    for (RDD<?> ancestor : Ancestry.oldestFirst(rdd, any -> true)) {
      if (ancestor instanceof StoredCheckpointRDD<?> source) {
        source.readers.add(reader);
        refuseHollow(source.stored);
      }
    }
  }

  static void settleLineage(RDD<?> rdd) {
    Ancestry.oldestFirst(rdd, any -> true)
        .forEach(
            ancestor -> PendingCheckpoint.pendingOn(ancestor).ifPresent(PendingCheckpoint::settle));
  }

  private static void refuseHollow(StoredCheckpoint stored) {
    if (stored.hollow()) {
      CheckpointManifest manifest = stored.manifest();
      throw PartIterator.rejectIfDamaged(
          manifest.id(),
          new JobFailure(
              Failure.Kind.CHECKPOINT_DAMAGED,
              "The checkpoint of "
                  + manifest.callSite()
                  + " was deleted once a later one stood for it, and this attempt needs it after all",
              stored.location() + "/" + CheckpointManifest.partsFolder(manifest.id()),
              null));
    }
  }

  <T> CheckpointRDD<T> restoreOrWrite(RDD<T> rdd, CheckpointRequest request) {
    FingerprintResult identity = request.identity();
    if (identity == null) {
      identity = fingerprints.of(rdd);
      Optional<StoredCheckpoint> earlier = restore(request.callSite(), identity);
      if (earlier.isPresent()) {
        return read(rdd.context(), earlier.get(), request.encoding(), rdd.elementClassTag());
      }
    }
    long start = System.nanoTime();
    List<CheckpointManifest.Part> parts =
        onBehalfOf(
            request,
            rdd.context(),
            () -> new WritePart<T>(request.id(), request.encoding()).runOn(rdd));
    long millis = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start + request.earlierNanos());
    CheckpointManifest manifest =
        new CheckpointManifest(
            CheckpointManifest.FORMAT,
            request.id(),
            request.callSite(),
            identity.fingerprint(),
            request.encoding().name(),
            request.layout(),
            millis,
            parts);
    try {
      StoredCheckpoint stored = catalog.commit(manifest);
      if (identity.notReusable() == null) {
        restorable.add(request.id());
      }
      return read(rdd.context(), stored, request.encoding(), rdd.elementClassTag());
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot write the checkpoint of " + request.callSite(), e);
    }
  }

  Optional<StoredCheckpoint> restore(String callSite, FingerprintResult identity) {
    if (identity.notReusable() != null) {
      catalog.notRestored(callSite, identity.notReusable());
      return Optional.empty();
    }
    try {
      return catalog.restore(callSite, identity.fingerprint());
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot look for an earlier checkpoint of " + callSite, e);
    }
  }

  <T> StoredCheckpointRDD<T> read(
      SparkContext context, StoredCheckpoint stored, Encoding encoding, ClassTag<T> type) {
    StoredCheckpointRDD<T> rdd = new StoredCheckpointRDD<>(context, stored, encoding, type);
    Set<String> readers = rdd.readers;
    // One that nothing has read yet leads to no later one, and is what a restart will want next.
    pruner.watch(rdd, stored, () -> !readers.isEmpty() && restorable.containsAll(readers));
    return rdd;
  }

  static <R> R onBehalfOf(CheckpointRequest request, SparkContext context, Supplier<R> jobs) {
    String outer = context.getLocalProperty(WRITING);
    context.setLocalProperty(WRITING, request.id());
    try {
      return jobs.get();
    } finally {
      context.setLocalProperty(WRITING, outer);
    }
  }
}

package dev.hearth.runtime.spark.journal;

import dev.hearth.protocol.CheckpointPolicy;
import dev.hearth.protocol.Failure;
import dev.hearth.runtime.job.DriverDiagnostics;
import dev.hearth.runtime.job.FailureClassifier;
import dev.hearth.runtime.job.JobFailure;
import dev.hearth.runtime.journal.Basis;
import dev.hearth.runtime.journal.FileVersions;
import dev.hearth.runtime.journal.Journal;
import dev.hearth.runtime.journal.ResumeTally;
import dev.hearth.runtime.spark.checkpoint.Checkpoints;
import dev.hearth.runtime.spark.fingerprint.Fingerprints;
import dev.hearth.runtime.store.CheckpointStore;
import dev.hearth.runtime.store.Folder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** This driver's hold on the journal, and its ways to report and to stop. */
final class Attempt {
  final Scopes scopes = new Scopes();
  final ResumeTally tally = new ResumeTally();
  final Checkpoints checkpoints;

  private final CheckpointStore storage;
  private final DriverDiagnostics diagnostics;
  private final long started = System.currentTimeMillis();
  private volatile @Nullable Journal journal;
  private volatile @Nullable JobFailure stopped;

  Attempt(CheckpointStore storage, Checkpoints checkpoints, DriverDiagnostics diagnostics) {
    this.storage = storage;
    this.checkpoints = checkpoints;
    this.diagnostics = diagnostics;
  }

  /** Claims the folder first, so that an older driver sees the claim or this one sees its write. */
  synchronized Journal journal() {
    if (stopped != null) {
      throw stopped;
    }
    if (journal == null) {
      checkpoints.claim();
      try {
        CheckpointPolicy policy = storage.policy();
        List<Folder> predecessors = new ArrayList<>();
        if (policy.restoreFrom() != null) {
          predecessors.add(storage.at(policy.restoreFrom()));
        }
        if (policy.resume()) {
          predecessors.add(storage.own());
        }
        journal = new Journal(predecessors, storage.own(), this::program);
      } catch (IOException e) {
        throw Journal.isDamage(e)
            ? stop(
                "Hearth cannot tell what earlier attempts wrote, because " + e.getMessage() + ".")
            : unusable(e);
      }
    }
    return journal;
  }

  Optional<Journal> journalIfOpen() {
    return Optional.ofNullable(journal);
  }

  FileVersions versions(Supplier<Configuration> settings) {
    return new FileVersions(journal().setting("start", started), started, settings);
  }

  String program() {
    return fingerprints().programOrUnique();
  }

  Basis basisOf(Provenance found) {
    return fingerprints().basis(found.restsOn, found.otherSettings, scopes.context());
  }

  Fingerprints fingerprints() {
    return checkpoints.identities().fingerprints();
  }

  /** Whether a later driver has taken the job over, because this one seemed to be dead. */
  boolean isSuperseded() throws IOException {
    return !storage.isClaimedWith(checkpoints.claim());
  }

  boolean restoresFromAnother() {
    return storage.policy().restoreFrom() != null;
  }

  boolean hasSucceeded() {
    return diagnostics.failure() == null;
  }

  /** Ends the job for good. An exception alone would not do, since the program may catch it. */
  JobFailure stop(String message) {
    return end(new JobFailure(Failure.Kind.RESUME_UNSAFE, message));
  }

  JobFailure unusable(IOException cause) {
    return end(
        new JobFailure(
            Failure.Kind.STORAGE_UNUSABLE,
            "The driver cannot keep its journal in %s: %s"
                .formatted(storage.policy().location(), FailureClassifier.rootCause(cause)),
            null,
            cause));
  }

  private JobFailure end(JobFailure failure) {
    stopped = failure;
    diagnostics.abort(failure.failure());
    return failure;
  }
}

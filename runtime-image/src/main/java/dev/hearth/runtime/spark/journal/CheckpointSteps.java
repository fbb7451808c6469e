package dev.hearth.runtime.spark.journal;

import dev.hearth.runtime.checkpoint.CheckpointManifest;
import dev.hearth.runtime.job.Text;
import dev.hearth.runtime.journal.JournalEntry;
import dev.hearth.runtime.journal.Step;
import dev.hearth.runtime.spark.checkpoint.CheckpointIdentities;
import dev.hearth.runtime.spark.fingerprint.FingerprintResult;
import java.util.List;
import java.util.Optional;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.execution.QueryExecution;

/** Identifies checkpoints through the journal, which knows what their inputs were at the time. */
record CheckpointSteps(Attempt attempt, Tracer tracer, StepTracker steps)
    implements CheckpointIdentities.Journaled {

  @Override
  public boolean follows() {
    return attempt.scopes.follows();
  }

  @Override
  public FingerprintResult of(RDD<?> rdd) {
    return tracer.isInternal(rdd, false) ? internal() : identify(tracer.ofCheckpoint(rdd));
  }

  @Override
  public FingerprintResult of(QueryExecution query) {
    return follows() ? identify(tracer.of(query, true, false)) : internal();
  }

  private static FingerprintResult internal() {
    return FingerprintResult.neverReused("it is a part of a write or a stream");
  }

  private FingerprintResult identify(Provenance found) {
    if (!found.counters.isEmpty()) {
      found.mustRun = "it adds to an accumulator, which only a real run fills";
    }
    StepTracker.Lookup lookup = steps.find(JournalEntry.Kind.CHECKPOINT, found);
    Step step = lookup.step();
    Optional<JournalEntry> entry = lookup.reusable();
    List<JournalEntry.Input> inputs = entry.map(JournalEntry::inputs).orElse(step.inputs());
    String notReusable = null;
    if (entry.isEmpty()) {
      steps.record(lookup, 0, null);
      // Changed inputs give another fingerprint, and the catalog says how that differs.
      notReusable =
          Optional.ofNullable(found.mustRun)
              .or(() -> Optional.ofNullable(found.unverifiable))
              .orElse(null);
    } else if (!found.fixings.isEmpty()) {
      steps.replayed(found, lookup.position(), false);
    }
    return new FingerprintResult(
        new CheckpointManifest.Fingerprint(
            // An entry that stands for the step may be that of the program before an edit.
            entry.map(JournalEntry::program).orElse(step.program()),
            Text.digest(inputs.stream().map(input -> input.id() + input.version()).toList()),
            step.key().replace('@', '/')),
        notReusable,
        found.isExact(),
        () -> steps.beforeRun(found, lookup.position()));
  }
}

package dev.hearth.runtime.spark.journal;

import dev.hearth.protocol.ResumeReport;
import dev.hearth.runtime.job.DriverDiagnostics;
import dev.hearth.runtime.journal.Journal;
import dev.hearth.runtime.journal.WriteIntent;
import dev.hearth.runtime.spark.checkpoint.Checkpoints;
import dev.hearth.runtime.spark.fingerprint.PythonFunctions;
import dev.hearth.runtime.store.CheckpointStore;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.spark.SparkContext;
import org.jspecify.annotations.Nullable;

/** The parts that keep and replay a job's journal, wired together. The hooks find them here. */
public final class Replay {
  private static volatile @Nullable Replay current;

  final Attempt attempt;
  private final Listings listings;
  private final DatasetActions datasetActions;
  private final RddActions rddActions;
  private final Writes writes;
  private final Commands commands;
  private final AtomicBoolean attached = new AtomicBoolean();

  private Replay(Attempt attempt) {
    this.attempt = attempt;
    StepTracker steps = new StepTracker(attempt);
    StoredCaches caches = new StoredCaches(attempt, steps);
    listings = new Listings(attempt);
    Tracer tracer =
        new Tracer(
            attempt.scopes, attempt.fingerprints(), new JournaledInputs(attempt, listings), caches);
    PythonFunctions.want();
    datasetActions = new DatasetActions(attempt, tracer, steps, caches);
    rddActions = new RddActions(attempt, tracer, steps, caches);
    writes = new Writes(attempt, steps, caches);
    commands = new Commands(attempt, tracer, steps, writes);
    attempt.checkpoints.identities().leaveTo(new CheckpointSteps(attempt, tracer, steps));
  }

  /** Empty unless the job resumes, or restores from another. */
  public static Optional<Replay> start(
      @Nullable CheckpointStore storage, Checkpoints checkpoints, DriverDiagnostics diagnostics) {
    if (storage != null && (storage.policy().resume() || storage.policy().restoreFrom() != null)) {
      current = new Replay(new Attempt(storage, checkpoints, diagnostics));
    }
    return Optional.ofNullable(current);
  }

  public static @Nullable Replay current() {
    return current;
  }

  /**
   * Copies the journal of the job that this one restores from. A mended program may fail before it
   * starts Spark, and the next one must still learn of the writes.
   */
  public void adoptPredecessor() {
    if (attempt.restoresFromAnother()) {
      try {
        attempt.journal().flush();
      } catch (IOException e) {
        throw attempt.unusable(e);
      }
    }
  }

  public void attach(SparkContext context) {
    attempt.scopes.attach(context);
    if (!attached.getAndSet(true)) {
      writes.removeInterrupted(context.hadoopConfiguration());
    }
  }

  /** The first attempt's, so that inputs are split as they were, whatever the executors are now. */
  public int parallelism(SparkContext context, int own) {
    boolean chosen =
        context.conf().contains("spark.default.parallelism")
            || context.conf().getBoolean("spark.dynamicAllocation.enabled", false);
    return chosen ? own : (int) attempt.journal().setting("parallelism", own);
  }

  /** The program has ended, well or not. */
  public void close() {
    attempt.journalIfOpen().ifPresent(this::close);
  }

  private void close(Journal journal) {
    if (attempt.hasSucceeded()) {
      journal.writes().unreached().stream()
          .filter(write -> write.intent().medium() != WriteIntent.Medium.CATALOG)
          .forEach(
              write ->
                  attempt.tally.sideEffect(
                      write.callSite(),
                      "an earlier attempt wrote to %s here, and this one did not come to that write"
                          .formatted(write.intent().target())));
    }
    try {
      journal.flush();
    } catch (IOException e) {
      System.err.println("The last actions are missing from the journal, and will run again: " + e);
    }
  }

  public ResumeReport report() {
    return attempt.tally.report();
  }

  public Scopes scopes() {
    return attempt.scopes;
  }

  public Listings listings() {
    return listings;
  }

  public DatasetActions datasetActions() {
    return datasetActions;
  }

  public RddActions rddActions() {
    return rddActions;
  }

  public Commands commands() {
    return commands;
  }
}

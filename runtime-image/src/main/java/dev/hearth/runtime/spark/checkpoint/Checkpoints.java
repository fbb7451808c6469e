package dev.hearth.runtime.spark.checkpoint;

import dev.hearth.protocol.CheckpointPolicy;
import dev.hearth.protocol.CheckpointReport;
import dev.hearth.protocol.Failure;
import dev.hearth.protocol.Launch;
import dev.hearth.protocol.Report;
import dev.hearth.runtime.checkpoint.CheckpointCatalog;
import dev.hearth.runtime.job.CallSites;
import dev.hearth.runtime.job.DriverDiagnostics;
import dev.hearth.runtime.job.FailureClassifier;
import dev.hearth.runtime.job.JobFailure;
import dev.hearth.runtime.job.ProcessEnvironment;
import dev.hearth.runtime.spark.checkpoint.DatasetCheckpoints.Timing;
import dev.hearth.runtime.spark.fingerprint.FingerprintResult;
import dev.hearth.runtime.spark.fingerprint.Fingerprints;
import dev.hearth.runtime.store.CheckpointStore;
import java.io.IOException;
import java.util.Optional;
import java.util.Properties;
import java.util.function.BooleanSupplier;
import org.apache.spark.SparkContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.rdd.RDDCheckpointData$;
import org.apache.spark.sql.Dataset;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import scala.Option;

/** Applies the checkpoint policy to the job's calls, on the driver. */
public final class Checkpoints {
  private static final Logger LOG = LoggerFactory.getLogger(Checkpoints.class);

  private final DriverDiagnostics diagnostics;
  private final @Nullable Active active;

  /** Until the job asks for a checkpoint, no job's lineage is worth walking. */
  private volatile boolean asked;

  /**
   * With no storage, a job that names a folder which all its tasks see gets Spark's checkpoints.
   */
  private volatile boolean leftToSpark;

  private record Active(
      CheckpointPolicy policy,
      CheckpointCatalog catalog,
      Fingerprints fingerprints,
      CheckpointWriter writer,
      DatasetCheckpoints datasets,
      CheckpointIdentities identities,
      CacheCopies copies) {}

  public Checkpoints(
      Launch launch, @Nullable CheckpointStore storage, DriverDiagnostics diagnostics) {
    this.diagnostics = diagnostics;
    if (storage == null) {
      active = null;
    } else {
      CheckpointCatalog catalog = new CheckpointCatalog(storage);
      Fingerprints fingerprints =
          new Fingerprints(launch.program(), storage.policy(), CheckpointIdentities::idOf);
      CheckpointIdentities identities = new CheckpointIdentities(fingerprints, catalog);
      CheckpointWriter writer = new CheckpointWriter(catalog, identities);
      active =
          new Active(
              storage.policy(),
              catalog,
              fingerprints,
              writer,
              new DatasetCheckpoints(identities, writer),
              identities,
              new CacheCopies(storage, catalog, writer));
    }
  }

  public CheckpointIdentities identities() {
    return required().identities();
  }

  public CacheCopies copies() {
    return required().copies();
  }

  public void attach(SparkContext context) {
    if (active != null) {
      context.checkpointDir_$eq(Option.apply(active.policy().location()));
      active.fingerprints().attach(Thread.currentThread().getContextClassLoader());
    }
  }

  /** Writes the mark that executors read back, unless that is done. Ends the job if it cannot. */
  public String claim() {
    try {
      return required().catalog().open();
    } catch (IOException | RuntimeException | LinkageError e) {
      String message =
          "The driver cannot use "
              + required().policy().location()
              + ": "
              + FailureClassifier.rootCause(e);
      diagnostics.abort(new Failure(Failure.Kind.STORAGE_UNUSABLE, message, null));
      throw new JobFailure(Failure.Kind.STORAGE_UNUSABLE, message, null, e);
    }
  }

  /** Whether Hearth has dealt with a call of {@code setCheckpointDir}. */
  public boolean setCheckpointDir(SparkContext context, @Nullable String coded) {
    CodedFolder folder =
        coded == null ? null : new CodedFolder(coded, context.hadoopConfiguration());
    if (active == null) {
      leftToSpark = folder != null && (folder.isShared() || context.isLocal());
      if (leftToSpark) {
        return false;
      }
      // A library that checkpoints only when it has a folder must get as far as the call.
      context.checkpointDir_$eq(Option.apply(coded));
    } else if (coded != null && !coded.equals(active.policy().location())) {
      diagnostics.overrode(Report.Overridden.CHECKPOINT_DIR, coded, active.policy().location());
    } else {
      return true;
    }
    if (folder != null) {
      folder.createIfPossible();
    }
    return true;
  }

  /** Whether Hearth has dealt with a call of an RDD's {@code checkpoint}. */
  public boolean checkpoint(RDD<?> rdd) {
    if (leftToSpark) {
      return false;
    }
    Active policy = required();
    Optional<CheckpointRequest> ofDataset = policy.datasets().requestFor(rdd);
    mark(rdd, ofDataset.orElseGet(() -> CheckpointRequest.of(new Encoding.Serialized(), null)));
    Timing timing = ofDataset.isPresent() ? policy.datasets().timing() : timing(false, () -> false);
    if (timing == Timing.AT_CALL) {
      CheckpointWriter.settleLineage(rdd);
    } else if (timing == Timing.EARLY) {
      tryEarly(rdd);
    }
    return true;
  }

  private Timing timing(boolean eager, BooleanSupplier mayWait) {
    CheckpointPolicy.Mode mode = required().policy().mode();
    if (eager) {
      return mode == CheckpointPolicy.Mode.LAZY && mayWait.getAsBoolean()
          ? Timing.DEFERRED
          : Timing.AT_CALL;
    }
    return mode == CheckpointPolicy.Mode.EAGER ? Timing.EARLY : Timing.AT_FIRST_USE;
  }

  /** Its input may not exist yet, or the job may never use it. If it does, Hearth tries again. */
  private static void tryEarly(RDD<?> rdd) {
    try {
      CheckpointWriter.settleLineage(rdd);
    } catch (Exception e) {
      LOG.warn(
          "A checkpoint could not be written at its call, and waits for its first use: {}",
          FailureClassifier.rootCause(e));
    }
  }

  /** For a persistence rule with {@code checkpoint: true}. */
  public void markLazily(RDD<?> rdd, boolean cachesDataset) {
    // Spark counts a cached Dataset's rows as it builds them, and plans queries from that count.
    FingerprintResult identity =
        cachesDataset
            ? FingerprintResult.neverReused("Spark has to build a cached Dataset itself")
            : null;
    mark(rdd, CheckpointRequest.of(new Encoding.Serialized(), identity));
  }

  /** Whether Hearth has dealt with a call of {@code localCheckpoint}. */
  public boolean localCheckpoint(RDD<?> rdd) {
    if (!storesLocal()) {
      return false;
    }
    if (!rdd.getStorageLevel().isValid()) {
      rdd.persist(StorageLevel.MEMORY_AND_DISK());
    }
    rdd.checkpoint();
    if (rdd.checkpointData().get() instanceof PendingCheckpoint<?> checkpoint) {
      checkpoint.local = true;
    }
    return true;
  }

  /** Without its lineage, nothing made from a local checkpoint could be resumed. */
  private boolean storesLocal() {
    return active != null && (active.policy().durableLocal() || active.identities().areJournaled());
  }

  /**
   * Spark lets a job change the level of a local checkpoint, and libraries ask whether it is one.
   */
  public static boolean isDurableLocal(RDD<?> rdd) {
    return rdd.checkpointData().isDefined()
        && rdd.checkpointData().get() instanceof PendingCheckpoint<?> checkpoint
        && checkpoint.local;
  }

  /** The result of a Dataset's checkpoint call, or null to leave the call to Spark. */
  public @Nullable Object dataset(
      Object dataset, boolean eager, boolean reliable, Option<StorageLevel> localLevel) {
    if (reliable ? leftToSpark : !storesLocal()) {
      return null;
    }
    Active policy = required();
    ask();
    Timing timing =
        timing(eager, () -> Deferral.isSafe(((Dataset<?>) dataset).queryExecution().analyzed()));
    StorageLevel cache = reliable ? null : localLevel.getOrElse(StorageLevel::MEMORY_AND_DISK);
    return policy.datasets().checkpoint(dataset, timing, cache);
  }

  public void beforeJob(RDD<?> rdd, @Nullable Properties properties) {
    if (asked) {
      required().writer().beforeJob(rdd, properties);
    }
  }

  /**
   * Whether Spark's own writing of an RDD's checkpoint, which follows each job, is to be skipped.
   * One that Hearth has marked is written already, or is what this very job was writing.
   */
  public static boolean afterJob(RDD<?> rdd) {
    return PendingCheckpoint.pendingOn(rdd).isPresent();
  }

  /** A Dataset has become an RDD, whose fingerprint is that of the Dataset's plan. */
  public void queryBecame(Object query, RDD<?> rdd) {
    if (active != null) {
      active.fingerprints().standsFor(rdd, query);
    }
  }

  public CheckpointReport report() {
    return active == null
        ? CheckpointReport.NONE
        : active.catalog().report(diagnostics.verifiedExecutors());
  }

  private <T> void mark(RDD<T> rdd, CheckpointRequest request) {
    CheckpointWriter writer = required().writer();
    ask();
    synchronized (RDDCheckpointData$.MODULE$) {
      if (rdd.checkpointData().isEmpty()) {
        rdd.checkpointData_$eq(Option.apply(new PendingCheckpoint<>(rdd, request, writer)));
      }
    }
  }

  private void ask() {
    if (!asked && ProcessEnvironment.storeOnDemand()) {
      claim();
    }
    asked = true;
  }

  private Active required() {
    if (active == null) {
      throw new JobFailure(
          Failure.Kind.NO_CHECKPOINT_STORAGE,
          CallSites.here()
              + " asks for a checkpoint, and the job has nowhere to put it. Set checkpoint.storage");
    }
    return active;
  }
}

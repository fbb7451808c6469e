package dev.hearth.runtime.spark.cache;

import dev.hearth.protocol.Level;
import dev.hearth.protocol.PoolUse;
import dev.hearth.runtime.cache.CacheTracker;
import dev.hearth.runtime.cache.CachedDataset;
import dev.hearth.runtime.cache.DatasetIdentity;
import dev.hearth.runtime.cache.PartitionMeasurement;
import dev.hearth.runtime.cache.PersistenceRules;
import dev.hearth.runtime.job.CallSite;
import dev.hearth.runtime.job.CallSites;
import dev.hearth.runtime.job.Text;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/**
 * One call of {@code cache} or {@code persist}, and the level that it has come to. The policy gives
 * way wherever its level could change an answer or fail the job.
 */
final class PersistCall implements SharedCall {
  /** Execution borrows from storage memory, and partitions do not fall evenly on executors. */
  private static final double USABLE_SHARE = 0.8;

  /** PySpark's RDDs hold pickles, and always ask for a serialized level. */
  enum Kind {
    RDD,
    PICKLES,
    DATASET
  }

  /**
   * Questions about a dataset's lineage, which are asked only if the policy would keep less of it.
   *
   * @param variation why computing it again may give other records, if it may
   * @param isExternal whether it reads anything from outside the job
   */
  record Source(Supplier<Optional<String>> variation, BooleanSupplier isExternal) {}

  final AppliedLevel level = new AppliedLevel(this);
  final StorageLevel requested;
  final Kind kind;

  private final CacheTracker tracker;
  private final PersistenceRules rules;
  private final CallSite callSite = CallSites.locate();

  /** Such a cache holds a table's state, though a rule for the job's line matches it. */
  private final boolean ofTableFormat;

  private String name;
  private PersistenceRules.Match match;
  private CachedDataset history;
  private boolean bound;
  private boolean auto;
  private boolean localCheckpoint;
  private boolean unserializable;
  private boolean registering;
  private boolean bypassed;
  private @Nullable String notApplied;
  private @Nullable PartitionMeasurement measurement;
  private PoolUse poolUse = PoolUse.NONE;

  /**
   * Opens its history.
   *
   * @param ownName what name rules are matched against
   * @param fallbackName what status calls it without one
   * @param source what it is computed from
   */
  PersistCall(
      CacheTracker tracker,
      PersistenceRules rules,
      StorageLevel requested,
      Kind kind,
      @Nullable String ownName,
      String fallbackName,
      Source source) {
    this.tracker = tracker;
    this.rules = rules;
    this.requested = requested.clone();
    this.kind = kind;
    this.ofTableFormat = rules.mayShare() && CallSites.isFromTableFormat();
    this.name = Objects.requireNonNullElse(ownName, fallbackName);
    this.match = rules.match(ownName, callSite);
    chooseLevel(match.level(), source);
    this.history = tracker.open(identity());
  }

  private void chooseLevel(Level policy, Source source) {
    // Code that asks for bytes may reuse its objects; kept as objects, they would all be the last.
    boolean needsCopies = kind == Kind.RDD && !requested.deserialized();
    notApplied = null;
    auto =
        policy == Level.AUTO
            && (requested.deserialized() || kind == Kind.PICKLES)
            && !requested.useOffHeap();
    if (auto) {
      level.become(autoLevel(Level.MEMORY_ONLY));
    } else {
      level.become(policy.isSparkLevel() ? StorageLevels.spark(policy) : requested);
    }
    if (needsCopies && (level.deserialized() || !level.isValid())) {
      level.become(level.isValid() ? StorageLevels.serialized(level) : requested);
      notApplied = "the code asks for serialized records, so it may reuse their objects";
    }
    if (isWeakened()) {
      source.variation().get().ifPresent(this::strengthen);
    }
    // Hearth cannot see every way to delete a file, so only a rule may vouch for such a dataset.
    if (!level.isValid() && !rules.setsLevel(match) && source.isExternal().getAsBoolean()) {
      strengthen("the job may delete its input once it is cached; a rule can still give it NONE");
    }
  }

  /** Code that asks for the disk may count on each partition being computed only once. */
  private StorageLevel autoLevel(Level measured) {
    StorageLevel chosen = StorageLevels.spark(measured, requested.replication());
    return requested.useDisk() ? StorageLevels.withDisk(chosen) : chosen;
  }

  private void strengthen(String reason) {
    level.become(level.isValid() ? StorageLevels.withDisk(level) : requested);
    notApplied = reason;
  }

  boolean isDataset() {
    return kind == Kind.DATASET;
  }

  /** Whether partitions may be computed again that the code's own level would have kept. */
  synchronized boolean isWeakened() {
    return !level.isValid() || (requested.useDisk() && !level.useDisk());
  }

  /** From now on it keeps all that the code's own level would. */
  synchronized void keep(String reason) {
    strengthen(reason);
    publish();
  }

  synchronized boolean wantsCheckpoint() {
    return match.checkpoint();
  }

  synchronized boolean isShared() {
    return rules.shares(match) && !ofTableFormat && !localCheckpoint;
  }

  @Override
  public synchronized String name() {
    return Text.cut(name, 80);
  }

  @Override
  public String line() {
    return callSite.line();
  }

  @Override
  public synchronized void report(PoolUse use) {
    poolUse = poolUse.and(use);
    publish();
  }

  /** Spark makes no entry for a Dataset at NONE, so it sees the code's level while it makes one. */
  synchronized void beginRegistration() {
    registering = !level.isValid();
    if (registering) {
      level.become(requested);
    }
  }

  synchronized void endRegistration() {
    if (registering) {
      registering = false;
      level.become(StorageLevel.NONE());
    }
  }

  /** A query that would have read this cache runs without it. */
  synchronized void bypass() {
    bypassed = true;
  }

  /** Whether the job has used it, so that the code's own level would hold its data by now. */
  synchronized boolean wasUsed() {
    return bypassed || tracker.report(history).partitions() > 0;
  }

  /** The history for an RDD that now holds this dataset. Spark makes a new one when it recaches. */
  synchronized CachedDataset historyForNewRdd() {
    if (bound) {
      history = tracker.open(identity());
    }
    bound = true;
    return history;
  }

  /** Rules get another look, unless a stage has already used the level. */
  synchronized void rename(String newName, Source source) {
    name = newName;
    if (!localCheckpoint && !wasUsed()) {
      match = rules.match(newName, callSite);
      chooseLevel(match.level(), source);
    }
    publish();
  }

  /** A local checkpoint is the only copy of its data, so Spark adds the disk to its level. */
  synchronized void becomeLocalCheckpoint() {
    auto = false;
    localCheckpoint = true;
    if (match.level() == Level.NONE) {
      level.become(requested);
      notApplied = "it is a local checkpoint, the only copy of its data";
    }
    level.become(StorageLevels.withDisk(level));
    publish();
  }

  /** The level to use in place of one that serializes; null when the policy's level stands. */
  synchronized @Nullable StorageLevel fallback(SerializationCheck.Question question) {
    if (question.failed() && !auto && requested.deserialized() && !level.equals(coded())) {
      unserializable = true;
      notApplied = "its records do not survive serialization";
      level.become(coded());
      publish();
    }
    return unserializable ? level.clone() : null;
  }

  synchronized AutoPlacement.Answer answer(AutoPlacement.Question question, int partitions) {
    if (!auto) {
      return AutoPlacement.Answer.NOT_AUTO;
    }
    PartitionMeasurement known = measurement == null ? question.measurement() : measurement;
    if (question.failed()) {
      known = new PartitionMeasurement(false, false, false, 0, 0, 0, 0);
    } else if (known == null) {
      long share =
          (long)
              (USABLE_SHARE * tracker.freeHeap() / ((long) partitions * requested.replication()));
      return new AutoPlacement.Answer(null, Math.max(0, share), requested.useDisk());
    } else if (question.refused() || tracker.report(history).unfitPartitions() > 0) {
      // The measured partition misled, or others have taken the room since.
      known = known.fitting(false, false);
    }
    measurement = known;
    level.become(autoLevel(known.level()));
    publish();
    return new AutoPlacement.Answer(known.level(), 0, requested.useDisk());
  }

  /** The level that it would have under spark-submit. */
  private StorageLevel coded() {
    return localCheckpoint ? StorageLevels.withDisk(requested) : requested;
  }

  private void publish() {
    tracker.identify(history, identity());
  }

  private DatasetIdentity identity() {
    return new DatasetIdentity(
        name(),
        line(),
        StorageLevels.name(coded()),
        StorageLevels.name(level),
        level.replication(),
        match.rule(),
        auto,
        callSite.inLibrary() || localCheckpoint,
        notApplied,
        isShared() ? poolUse : null);
  }
}

package dev.hearth.runtime.spark.cache;

import dev.hearth.protocol.Level;
import dev.hearth.runtime.cache.CacheTracker;
import dev.hearth.runtime.cache.CachedDataset;
import dev.hearth.runtime.cache.DatasetIdentity;
import dev.hearth.runtime.cache.PartitionMeasurement;
import dev.hearth.runtime.cache.PersistenceRules;
import dev.hearth.runtime.job.CallSites;
import dev.hearth.runtime.job.Text;
import java.util.Objects;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/** One call of {@code cache} or {@code persist}, and the level that it has come to. */
final class PersistCall {
  /** Execution borrows from storage memory, and partitions do not fall evenly on executors. */
  private static final double USABLE_SHARE = 0.8;

  /** PySpark's RDDs hold pickles, and always ask for a serialized level. */
  enum Kind {
    RDD,
    PICKLES,
    DATASET
  }

  final AppliedLevel level = new AppliedLevel(this);
  final StorageLevel requested;
  final Kind kind;

  private final CacheTracker ledger;
  private final PersistenceRules rules;
  private final String callSite;
  private String name;
  private PersistenceRules.Verdict verdict;
  private CachedDataset history;
  private boolean bound;
  private boolean auto;
  private @Nullable PartitionMeasurement measurement;

  /**
   * Opens its history.
   *
   * @param ownName what name rules are matched against
   * @param fallbackName what status calls it without one
   */
  PersistCall(
      CacheTracker ledger,
      PersistenceRules rules,
      StorageLevel requested,
      Kind kind,
      @Nullable String ownName,
      String fallbackName) {
    this.ledger = ledger;
    this.rules = rules;
    this.requested = requested.clone();
    this.kind = kind;
    this.callSite = CallSites.here();
    this.name = Objects.requireNonNullElse(ownName, fallbackName);
    this.verdict = rules.verdict(ownName, callSite);
    follow(verdict);
    this.history = ledger.open(identity());
  }

  private void follow(PersistenceRules.Verdict given) {
    verdict = given;
    // Code that asks for bytes may reuse its objects; kept as objects, they would all be the last.
    auto =
        given.level() == Level.AUTO
            && (requested.deserialized() || kind == Kind.PICKLES)
            && !requested.useOffHeap();
    if (auto) {
      level.become(StorageLevels.spark(Level.MEMORY_ONLY, requested.replication()));
    } else {
      level.become(given.level().isSparkLevel() ? StorageLevels.spark(given.level()) : requested);
    }
  }

  boolean isDataset() {
    return kind == Kind.DATASET;
  }

  synchronized boolean wantsCheckpoint() {
    return verdict.checkpoint();
  }

  /** The history for an RDD that now holds this dataset. Spark makes a new one when it recaches. */
  synchronized CachedDataset historyForNewRdd() {
    if (bound) {
      history = ledger.open(identity());
    }
    bound = true;
    return history;
  }

  /** Rules get another look, unless a stage has already used the level. */
  synchronized void rename(String newName) {
    name = newName;
    if (ledger.report(history).partitions() == 0) {
      follow(rules.verdict(newName, callSite));
    }
    ledger.identify(history, identity());
  }

  /** A local checkpoint is the only copy of its data, so Spark adds the disk to its level. */
  synchronized void becomeLocalCheckpoint() {
    auto = false;
    if (level.isValid()) {
      apply(
          StorageLevel.apply(
              true,
              level.useMemory(),
              level.useOffHeap(),
              level.deserialized(),
              level.replication()));
    }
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
          (long) (USABLE_SHARE * ledger.freeHeap() / ((long) partitions * requested.replication()));
      return new AutoPlacement.Answer(null, Math.max(0, share));
    } else if (question.refused() || ledger.report(history).unfitPartitions() > 0) {
      // The measured partition misled, or others have taken the room since.
      known = known.fitting(false, false);
    }
    measurement = known;
    apply(StorageLevels.spark(known.level(), requested.replication()));
    return new AutoPlacement.Answer(known.level(), 0);
  }

  private void apply(StorageLevel next) {
    level.become(next);
    ledger.identify(history, identity());
  }

  private DatasetIdentity identity() {
    return new DatasetIdentity(
        Text.cut(name, 80),
        callSite,
        StorageLevels.name(requested),
        StorageLevels.name(level),
        level.replication(),
        verdict.rule(),
        auto);
  }
}

package dev.hearth.runtime.spark.journal;

import static java.util.Objects.requireNonNull;

import dev.hearth.protocol.Json;
import dev.hearth.runtime.checkpoint.StoredCheckpoint;
import dev.hearth.runtime.job.FailureClassifier;
import dev.hearth.runtime.job.JobFailure;
import dev.hearth.runtime.job.WeakIdentityMap;
import dev.hearth.runtime.journal.JournalEntry;
import dev.hearth.runtime.journal.Source;
import dev.hearth.runtime.journal.Step;
import dev.hearth.runtime.spark.checkpoint.CacheCopies;
import dev.hearth.runtime.spark.fingerprint.RowOrder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.apache.spark.rdd.RDD;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps copies of caches in the store. A cache whose values could differ next time is copied before
 * its first use, since all that is made from it must agree. Any other is copied when that is cheap
 * beside what it cost.
 */
final class StoredCaches implements CacheViews {
  private static final Logger LOG = LoggerFactory.getLogger(StoredCaches.class);
  private static final long WORTHWHILE_MILLIS = 1000;
  private static final long MILLIS_PER_COPY = 50;
  private static final long BYTES_PER_MILLI_AND_SLOT = 50_000;

  /** A cache that this many steps have read is likely to be needed by a later attempt too. */
  private static final int MANY_READS = 10;

  /** Optional copies may take one part in this many of the time that the job has worked. */
  private static final int BUDGET = 20;

  private final Attempt attempt;
  private final StepTracker steps;
  private final WeakIdentityMap<Object, KnownCache> known = new WeakIdentityMap<>();
  private final WeakIdentityMap<Object, Object> locks = new WeakIdentityMap<>();
  private final List<KnownCache> optional = new CopyOnWriteArrayList<>();
  private final AtomicLong workMillis = new AtomicLong();
  private final AtomicLong copyMillis = new AtomicLong();

  /**
   * A cache's entry in the journal.
   *
   * @param pins those of the caches whose order its rows have
   */
  record Copy(StoredCheckpoint stored, List<String> pins) {}

  StoredCaches(Attempt attempt, StepTracker steps) {
    this.attempt = attempt;
    this.steps = steps;
  }

  /** Empty for a cache that is new, or that was released and may come out otherwise now. */
  @Override
  public Optional<Provenance> viewOf(Object key) {
    return known
        .get(key)
        .filter(cache -> cache.restored || cache.pin == null || cache.handle.isLive())
        .map(cache -> cache.view);
  }

  /** A step is the first to use this cache. Gives what the cache counts as from now on. */
  @Override
  public Provenance meet(CacheHandle handle, Provenance found) {
    Object key = handle.key().orElseThrow();
    synchronized (locks.computeIfAbsent(key, Object::new)) {
      Optional<Provenance> meanwhile = viewOf(key);
      if (meanwhile.isPresent()) {
        return meanwhile.get();
      }
      Provenance contents = found.copy();
      if (!contents.counters.isEmpty()) {
        contents.mustRun = "it is made from a cache that adds to an accumulator";
      }
      KnownCache cache =
          new KnownCache(handle, contents, steps.find(JournalEntry.Kind.CACHE, contents));
      restore(cache);
      cache.view = cache.mayVary() ? Provenance.stored(pin(cache)) : seeThrough(cache);
      cache.view.caches.add(cache);
      known.put(key, cache);
      return cache.view;
    }
  }

  private static Provenance seeThrough(KnownCache cache) {
    Provenance view = cache.contents.copy();
    view.direct.clear();
    view.caches.clear();
    view.order = new RowOrder(false, view.order.byPosition(), false);
    if (cache.contents.order.shuffled()) {
      view.exposed.clear();
      view.exposed.add(cache);
    }
    return view;
  }

  /** A dataset depends on the order of these caches' rows, so it is made from their copies. */
  @Override
  public void pin(Set<KnownCache> caches, Provenance dependent) {
    caches.forEach(cache -> dependent.sources.add(Source.stored(pin(cache))));
  }

  private String pin(KnownCache cache) {
    synchronized (cache) {
      if (cache.pin == null) {
        if (cache.copy == null && cache.contents.mustRun == null && cache.handle.isLive()) {
          store(cache);
        }
        StoredCheckpoint copy = cache.copy;
        cache.pin = copy == null ? UUID.randomUUID().toString() : copy.manifest().id();
      }
      return requireNonNull(cache.pin);
    }
  }

  private void restore(KnownCache cache) {
    Optional<byte[]> recorded = cache.lookup.reusable().flatMap(attempt.journal()::valueOf);
    try {
      if (recorded.isPresent()) {
        Copy copy = Json.read(recorded.get(), Copy.class);
        List<String> pins =
            cache.contents.exposed.stream()
                .map(input -> Optional.ofNullable(input.copy))
                .map(input -> input.map(stored -> stored.manifest().id()).orElse(""))
                .toList();
        if (pins.equals(copy.pins())
            && cache.handle.layout().equals(copy.stored().manifest().layout())
            && copies().isWhole(copy.stored())
            && cache.handle.restore(copy.stored(), copies())) {
          cache.copy = copy.stored();
          cache.restored = true;
          cache.ready = true;
          cache.contents.fixings.forEach(fixing -> fixing.replayed = true);
          attempt.tally.restoredCache();
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot look for the copy of a cache", e);
    }
    if (cache.lookup.obstacle() != null) {
      steps.explain(cache.lookup, "");
    }
  }

  /** A failure is the job's to meet, if it ever reads the partition that failed. */
  private void store(KnownCache cache) {
    if (!cache.ready) {
      steps.beforeRun(cache.contents, cache.lookup.position());
    }
    List<String> pins = cache.contents.exposed.stream().map(this::pin).toList();
    long start = System.nanoTime();
    Step step = cache.lookup.step();
    try {
      StoredCheckpoint copy =
          attempt.scopes.within(
              () -> {
                String layout = cache.handle.layout();
                return copies().write(cache.handle.blocks(), step.callSite(), layout);
              });
      KnownCache.unreadyBehind(cache.contents).forEach(behind -> behind.ready = true);
      cache.copy = copy;
      cache.ready = true;
      steps.record(
          cache.lookup,
          Math.max(cache.costMillis, StepTracker.millisSince(start)),
          Json.write(new Copy(copy, pins)));
      cache.costMillis = 0;
      attempt.tally.storedCache();
    } catch (JobFailure stop) {
      throw stop;
    } catch (Exception e) {
      LOG.warn("A cache could not be stored: {}", FailureClassifier.rootCause(e));
      attempt.tally.redone(
          step.callSite(), "its cache could not be stored: " + FailureClassifier.rootCause(e));
    }
  }

  /** A write is about to replace what these caches were filled from, or may be about to. */
  void storeThoseOf(Provenance written, Predicate<Source> replaced) {
    for (KnownCache cache : written.caches) {
      if (cache.copy == null && cache.contents.sources.stream().anyMatch(replaced)) {
        pin(cache);
      }
    }
  }

  /** A step has run to its end. It has filled its caches, unless it took only some rows. */
  void ran(Provenance found, long millis, boolean fills) {
    workMillis.addAndGet(millis);
    if (!fills) {
      return;
    }
    List<KnownCache> filled = KnownCache.unreadyBehind(found);
    for (KnownCache cache : filled) {
      long behind =
          cache.contents.caches.stream()
              .filter(input -> !filled.contains(input))
              .mapToLong(input -> input.costMillis)
              .max()
              .orElse(0);
      cache.costMillis = cache.ready ? cache.costMillis : millis + behind;
      cache.ready = true;
    }
    for (KnownCache cache : found.caches) {
      boolean isNew = filled.contains(cache);
      countRead(cache);
      if (cache.copy == null
          && cache.contents.mustRun == null
          && (isNew || canAfford(cache.dueCopyMillis))
          && cache.handle.isLive()
          && ((isNew && isWorthCopying(cache)) || takesLateCopy(cache))) {
        long start = System.nanoTime();
        synchronized (cache) {
          if (cache.copy == null) {
            store(cache);
          }
        }
        optional.forEach(this::deleteIfReleased);
        optional.add(cache);
        copyMillis.addAndGet(StepTracker.millisSince(start));
      }
    }
  }

  private boolean isWorthCopying(KnownCache cache) {
    if (cache.handle.blocks().checkpointData().isDefined()) {
      // A rule with checkpoint: true marks a Dataset's blocks, and so does the pool.
      return cache.handle instanceof DatasetCache
          && !CacheCopies.fillsFromCopy(cache.handle.blocks());
    }
    return canAfford(expectedMillis(cache, 10));
  }

  /** A cache that a loop reads in every round may get a dearer copy, and later. */
  private static void countRead(KnownCache cache) {
    if (cache.reads.incrementAndGet() == MANY_READS
        && cache.copy == null
        && cache.handle.isLive()
        && cache.handle.blocks().checkpointData().isEmpty()) {
      cache.dueCopyMillis = expectedMillis(cache, 2);
    }
  }

  /** True at most once for a cache, so that a copy which fails is not tried again. */
  private boolean takesLateCopy(KnownCache cache) {
    if (!canAfford(cache.dueCopyMillis)) {
      return false;
    }
    cache.dueCopyMillis = Long.MAX_VALUE;
    // After a write to its input, the cache need no longer hold what its fingerprint says.
    return cache.contents.sources.stream().noneMatch(attempt.journal().writes()::touches);
  }

  /** Long.MAX_VALUE unless filling the cache took this many times as long as copying it would. */
  private static long expectedMillis(KnownCache cache, int times) {
    if (cache.costMillis < WORTHWHILE_MILLIS) {
      return Long.MAX_VALUE;
    }
    RDD<?> blocks = cache.handle.blocks();
    int slots =
        Math.max(1, Math.min(blocks.getNumPartitions(), blocks.context().defaultParallelism()));
    long millis =
        MILLIS_PER_COPY + CacheCopies.heldBytes(blocks) / BYTES_PER_MILLI_AND_SLOT / slots;
    return millis <= cache.costMillis / times ? millis : Long.MAX_VALUE;
  }

  private boolean canAfford(long millis) {
    return millis <= workMillis.get() / BUDGET - copyMillis.get();
  }

  /** A later attempt replays the steps that read it, and then needs only the newer copy. */
  private void deleteIfReleased(KnownCache cache) {
    StoredCheckpoint copy = cache.copy;
    if (!cache.handle.isLive() && optional.remove(cache) && copy != null && cache.pin == null) {
      copies().deleteIfPossible(copy.manifest().id());
      cache.copy = null;
    }
  }

  private CacheCopies copies() {
    return attempt.checkpoints.copies();
  }
}

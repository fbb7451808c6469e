package dev.hearth.runtime.spark.pool;

import dev.hearth.protocol.PoolUse;
import dev.hearth.runtime.checkpoint.CheckpointCatalog;
import dev.hearth.runtime.checkpoint.CheckpointManifest;
import dev.hearth.runtime.checkpoint.StoredCheckpoint;
import dev.hearth.runtime.job.FailureClassifier;
import dev.hearth.runtime.job.Text;
import dev.hearth.runtime.pool.PoolAccess;
import dev.hearth.runtime.pool.PoolFolder;
import dev.hearth.runtime.spark.cache.SharedCall;
import dev.hearth.runtime.spark.checkpoint.CacheCopies;
import dev.hearth.runtime.spark.journal.CacheHandle;
import dev.hearth.runtime.spark.journal.CacheKeys;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.apache.spark.SparkContext;
import org.apache.spark.rdd.RDD;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Moves one cache between the pool and the job's own folder. The cache then fills from that folder
 * alone. Another job may have split the same rows in another way, so a partition that the pool lost
 * halfway through the job could not be computed again by itself.
 */
final class PoolExchange {
  private static final Logger LOG = LoggerFactory.getLogger(PoolExchange.class);

  private final PoolAccess pool;
  private final CacheCopies copies;
  private final AtomicBoolean trimmed = new AtomicBoolean();

  PoolExchange(PoolAccess pool, CacheCopies copies) {
    this.pool = pool;
    this.copies = copies;
  }

  /** Throws only what computing the cache would have thrown without a pool. */
  void settle(
      SharedCall call, CacheHandle cache, Supplier<CacheKeys.Key> naming, SparkContext context) {
    CacheKeys.Key key = naming.get();
    if (!key.isShareable()) {
      call.report(unshared(key.text()));
      return;
    }
    Optional<CheckpointManifest> entry;
    try {
      entry = pool.call(folder -> folder.find(key.text()));
    } catch (IOException e) {
      call.report(unshared("the pool cannot be read: " + e.getMessage()));
      return;
    }
    Optional<PoolUse> hit = entry.flatMap(found -> fetch(key.text(), found, cache, context));
    if (hit.isPresent()) {
      call.report(hit.get());
      return;
    }
    long start = System.nanoTime();
    String layout = cache.layout();
    RDD<?> blocks = cache.blocks();
    try {
      StoredCheckpoint own = copies.write(blocks, call.line(), layout);
      copies.restore(blocks, own);
      if (!naming.get().equals(key)) {
        call.report(unshared("its input changed while it was computed"));
        return;
      }
      CheckpointManifest content = own.manifest().computedIn(millisSince(start));
      call.report(
          store(
              key.text(),
              call.name(),
              content,
              entry.map(CheckpointManifest::id).orElse(null),
              context));
    } catch (Exception e) {
      // A partition that cannot be computed is the job's to meet, if it ever reads that one.
      call.report(unshared("it could not be stored: " + FailureClassifier.rootCause(e)));
    }
  }

  private Optional<PoolUse> fetch(
      String key, CheckpointManifest entry, CacheHandle cache, SparkContext context) {
    long start = System.nanoTime();
    CacheCopies.Place own = CacheCopies.Place.own(CheckpointCatalog.newId());
    try {
      CheckpointManifest content = CacheCopies.transfer(context, entry, folderOf(key), own);
      if (cache.restore(copies.inOwnFolder(content), copies)) {
        long saved = Math.max(0, entry.computeMillis() - millisSince(start));
        pool.tryTo(folder -> folder.noteUse(key));
        if (!trimmed.getAndSet(true)) {
          pool.tryTo(PoolFolder::trim);
        }
        return Optional.of(new PoolUse(1, saved, false, null));
      }
    } catch (Exception e) {
      LOG.warn(
          "The pool's entry {} cannot be read, and is computed again: {}",
          key,
          FailureClassifier.rootCause(e));
    }
    copies.deleteIfPossible(own.id());
    return Optional.empty();
  }

  private PoolUse store(
      String key,
      String name,
      CheckpointManifest content,
      @Nullable String unreadable,
      SparkContext context)
      throws IOException {
    if (content.bytes() > pool.policy().maxBytes()) {
      return unshared("it is larger than persistence.pool.maxSize");
    }
    CacheCopies.Place place = new CacheCopies.Place(folderOf(key), CheckpointCatalog.newId());
    CheckpointManifest shared;
    try {
      shared =
          CacheCopies.transfer(
              context, content, CacheCopies.Place.own(content.id()).folder(), place);
    } catch (IOException e) {
      pool.tryTo(folder -> folder.discard(key, place.id()));
      throw e;
    }
    pool.call(
        folder -> {
          folder.publish(key, name, shared, unreadable);
          return true;
        });
    pool.tryTo(PoolFolder::trim);
    return new PoolUse(0, 0, true, null);
  }

  private static CacheCopies.FolderOfTask folderOf(String key) {
    return () -> PoolFolder.ofThisProcess().entry(key);
  }

  private static PoolUse unshared(String why) {
    return new PoolUse(0, 0, false, Text.cut(why, 240));
  }

  private static long millisSince(long startNanos) {
    return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - startNanos);
  }
}

package dev.hearth.runtime.spark.pool;

import dev.hearth.runtime.job.WeakIdentityMap;
import dev.hearth.runtime.pool.PoolAccess;
import dev.hearth.runtime.pool.PoolFolder;
import dev.hearth.runtime.spark.cache.AppliedLevel;
import dev.hearth.runtime.spark.cache.SharedCall;
import dev.hearth.runtime.spark.checkpoint.CacheCopies;
import dev.hearth.runtime.spark.checkpoint.Checkpoints;
import dev.hearth.runtime.spark.fingerprint.Ancestry;
import dev.hearth.runtime.spark.journal.CacheHandle;
import dev.hearth.runtime.spark.journal.CacheKeys;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.spark.SparkContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.columnar.CachedRDDBuilder;
import org.apache.spark.storage.StorageLevel;

/** Finds the first use of each cache that a rule shares, on the driver. */
public final class SharedCaches {
  private final CacheKeys keys;
  private final PoolExchange exchange;

  /** Builders, and the calls of RDDs. Other threads wait on one while it is being settled. */
  private final WeakIdentityMap<Object, AtomicBoolean> settled = new WeakIdentityMap<>();

  public SharedCaches(PoolFolder pool, Checkpoints checkpoints) {
    keys = new CacheKeys(checkpoints.identities().fingerprints());
    exchange = new PoolExchange(new PoolAccess(pool), checkpoints.copies().forThisAttempt());
  }

  public void attach(SparkContext context) {
    keys.attach(context);
  }

  /** Any Dataset is about to be cached at this level. */
  public void declared(StorageLevel level, Object session, Object plan) {
    if (level instanceof AppliedLevel && !keys.knows(level)) {
      keys.declared(level, (SparkSession) session, (LogicalPlan) plan);
    }
  }

  /** Spark wants a cached Dataset's blocks. */
  public void beforeUse(CachedRDDBuilder builder) {
    Optional<SharedCall> call = SharedCall.ofDataset(builder.storageLevel());
    if (call.isPresent()) {
      synchronized (builder) {
        if (!flagOf(builder).getAndSet(true) && !CacheHandle.isRestoring(builder)) {
          exchange.settle(
              call.get(),
              CacheHandle.of(builder),
              () -> keys.of(builder),
              builder.cachedPlan().session().sparkContext());
        }
      }
    }
  }

  /** The newest cache comes first: if the pool has it, nothing behind it is needed. */
  public void beforeJob(RDD<?> last) {
    var unused =
        Ancestry.oldestFirst(
            last,
            rdd -> {
              SharedCall.ofRdd(rdd).ifPresent(call -> beforeUse(rdd, call));
              return true;
            });
  }

  private void beforeUse(RDD<?> rdd, SharedCall call) {
    AtomicBoolean flag = flagOf(call);
    synchronized (flag) {
      if (flag.getAndSet(true) || CacheCopies.fillsFromCopy(rdd)) {
        return;
      }
      // An RDD's files are looked at only once.
      CacheKeys.Key key =
          rdd.checkpointData().isDefined()
              ? new CacheKeys.Key(false, "the job checkpoints it")
              : keys.of(rdd);
      exchange.settle(call, CacheHandle.of(rdd), () -> key, rdd.context());
    }
  }

  private AtomicBoolean flagOf(Object cache) {
    return settled.computeIfAbsent(cache, AtomicBoolean::new);
  }
}

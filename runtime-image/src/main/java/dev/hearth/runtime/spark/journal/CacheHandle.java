package dev.hearth.runtime.spark.journal;

import dev.hearth.runtime.checkpoint.StoredCheckpoint;
import dev.hearth.runtime.spark.checkpoint.CacheCopies;
import java.util.Optional;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.execution.RDDScanExec;
import org.apache.spark.sql.execution.columnar.CachedRDDBuilder;

/** A cached RDD or Dataset. A handle does not keep its dataset alive. */
public interface CacheHandle {
  static CacheHandle of(RDD<?> rdd) {
    return new RddCache(rdd);
  }

  static CacheHandle of(CachedRDDBuilder builder) {
    return new DatasetCache(builder, builder.cachedPlan().session());
  }

  /** Whether Spark is just filling this Dataset's cache from a copy. */
  static boolean isRestoring(CachedRDDBuilder builder) {
    return builder.cachedPlan() instanceof RDDScanExec scan
        && scan.name().equals(DatasetCache.SCAN_OF_COPY);
  }

  /** The RDD or the builder that identifies it, unless that has been collected. */
  Optional<Object> key();

  /** Whether the job still has it cached. */
  boolean isLive();

  /** The RDD that Spark keeps in blocks. Asking for a Dataset's runs its shuffles. */
  RDD<?> blocks();

  /** How Spark takes its rows to be partitioned and sorted, which a copy must agree with. */
  String layout();

  /** Has it fill from a copy; false if it is too late for that. */
  boolean restore(StoredCheckpoint copy, CacheCopies copies);
}

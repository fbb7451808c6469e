package dev.hearth.runtime.spark.journal;

import java.util.Optional;
import java.util.Set;

/** What a cache counts as, for the datasets that are made from it. */
interface CacheViews {
  /** Empty for an RDD or a Dataset's builder that is to be traced. */
  Optional<Provenance> viewOf(Object key);

  /** A cache that has no view has been traced. Gives what it counts as. */
  Provenance meet(CacheHandle handle, Provenance contents);

  /** A dataset depends on the order of these caches' rows. */
  void pin(Set<KnownCache> caches, Provenance dependent);
}

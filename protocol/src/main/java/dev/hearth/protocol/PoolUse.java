package dev.hearth.protocol;

import org.jspecify.annotations.Nullable;

/**
 * What the pool has done for one dataset.
 *
 * @param hits how often it was read from the pool, and not computed
 * @param stored whether this attempt put it there
 * @param problem why it did neither, as a clause
 */
public record PoolUse(int hits, long savedMillis, boolean stored, @Nullable String problem) {
  public static final PoolUse NONE = new PoolUse(0, 0, false, null);

  /** Spark fills a Dataset's cache again when its input is refreshed. */
  public PoolUse and(PoolUse later) {
    return new PoolUse(
        hits + later.hits, savedMillis + later.savedMillis, stored || later.stored, later.problem);
  }

  /** Whether the job has a stored copy, so that a lost partition is read and not computed. */
  public boolean hasCopy() {
    return (hits > 0 || stored) && problem == null;
  }
}

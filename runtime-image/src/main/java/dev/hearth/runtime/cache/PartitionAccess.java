package dev.hearth.runtime.cache;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * One time that a task asked for a cached partition.
 *
 * @param computation null when the cache had it
 */
public record PartitionAccess(int rdd, int partition, @Nullable Computation computation)
    implements Serializable {

  /**
   * The work of making the partition.
   *
   * @param refused whether the cache had no room for it
   * @param sampledBytes for a refused partition, its size as a sample of its records suggests
   */
  public record Computation(long nanos, long records, boolean refused, long sampledBytes)
      implements Serializable {}
}

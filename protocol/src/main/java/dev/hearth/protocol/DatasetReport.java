package dev.hearth.protocol;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;

/**
 * One cached dataset. Partition counts are of distinct partitions; sizes include every copy.
 *
 * @param name its own name or table's name; else such as "RDD 7" or "Dataset [id, rank]"
 * @param requestedLevel what the code asked for, as {@link Level} names it where it can
 * @param level what was applied
 * @param rule the position of the rule that governs it
 * @param auto whether AUTO chose the level
 * @param computedPartitions below {@code partitions} after a take, show or limit, which is no fault
 * @param unfitPartitions computed, and not held now for want of room: refused or evicted
 * @param evictedPartitions pushed out of the cache at some time
 * @param lostPartitions whose last copy went with an executor at some time
 * @param recomputedPartitions computations after a partition's first, so it may pass {@code
 *     partitions}
 * @param replicas the fewest copies of any cached partition
 * @param replicaNodes the fewest machines that any cached partition is on
 * @param neededBytes an estimate of the storage memory that would hold all of it, at this level
 * @param reads the most times that one partition was asked for, its first computation included
 * @param released whether the job has unpersisted it; the figures are then from just before
 * @param executorLost whether a copy went with an executor, or found no room while one was missing
 * @param indirect whether a library or {@code localCheckpoint} made it, and no call that the user
 *     could change
 * @param notApplied why it does not have the policy's level; null when it does
 * @param pool null unless a rule shares it
 */
public record DatasetReport(
    String name,
    String callSite,
    String requestedLevel,
    String level,
    @Nullable Integer rule,
    boolean auto,
    int partitions,
    int computedPartitions,
    int cachedPartitions,
    int unfitPartitions,
    int evictedPartitions,
    int lostPartitions,
    long recomputedPartitions,
    long recomputeMillis,
    int wantedReplicas,
    int replicas,
    int replicaNodes,
    long heapBytes,
    long offHeapBytes,
    long diskBytes,
    long neededBytes,
    int reads,
    long largestPartitionBytes,
    long medianPartitionBytes,
    boolean released,
    boolean executorLost,
    boolean indirect,
    @Nullable String notApplied,
    @Nullable PoolUse pool) {

  public DatasetReport {
    name = requireNonNullElse(name, "");
    callSite = requireNonNullElse(callSite, "");
    requestedLevel = requireNonNullElse(requestedLevel, "");
    level = requireNonNullElse(level, "");
  }

  /** Whether it is, or was, too large for the room that it had. */
  public boolean doesNotFit() {
    return unfitPartitions > 0 || (evictedPartitions > 0 && recomputedPartitions > 0);
  }

  public long storedBytes() {
    return Math.max(heapBytes + offHeapBytes, diskBytes);
  }

  public boolean lacksCopies() {
    return cachedPartitions > 0 && replicas < wantedReplicas;
  }

  public boolean troubled() {
    return doesNotFit() || lacksCopies();
  }

  /** Whether one partition is so much larger than the rest that it is worth repartitioning. */
  public boolean skewed() {
    return cachedPartitions >= 3
        && largestPartitionBytes >= 16 << 20
        && largestPartitionBytes >= 5 * medianPartitionBytes;
  }
}

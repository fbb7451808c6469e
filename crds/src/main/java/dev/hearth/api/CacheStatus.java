package dev.hearth.api;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The cache. Datasets that the job has released count as they last stood. */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
public record CacheStatus(
    @JsonPropertyDescription("The share of computed partitions that the cache holds.")
        @Nullable String cached,
    @JsonPropertyDescription("Storage memory of all executors, on heap.") String capacity,
    @JsonPropertyDescription("How much of it is in use; for a finished job, the most that was.")
        String used,
    @JsonPropertyDescription("Storage memory of all executors, off heap.")
        @Nullable String offHeapCapacity,
    @JsonPropertyDescription("How much of it is in use.") @Nullable String offHeapUsed,
    @JsonPropertyDescription("Cached blocks on the executors' disks.") @Nullable String diskUsed,
    @JsonPropertyDescription("How many datasets the job has cached.") int datasetCount,
    @JsonPropertyDescription("The ten that matter most, troubled ones first.")
        List<Dataset> datasets) {

  public CacheStatus {
    datasets = requireNonNullElse(datasets, List.of());
  }

  /** One cached dataset. Sizes include every copy. */
  @JsonInclude(JsonInclude.Include.NON_EMPTY)
  public record Dataset(
      @JsonPropertyDescription("Its name, or its table's.") String name,
      @JsonPropertyDescription("The line that cached it.") String callSite,
      @JsonPropertyDescription("The level that the code asked for.") String requestedLevel,
      @JsonPropertyDescription("The level that was applied.") String level,
      @JsonPropertyDescription("All its partitions.") int partitions,
      @JsonPropertyDescription("Those that the cache holds.") int cachedPartitions,
      @JsonPropertyDescription("Those pushed out of the cache at some time.") int evictedPartitions,
      @JsonPropertyDescription("Those whose last copy went with an executor.") int lostPartitions,
      @JsonPropertyDescription("Computations of a partition after its first.")
          long recomputedPartitions,
      @JsonPropertyDescription("What those cost.") String recomputeTime,
      @JsonPropertyDescription("The fewest copies of any cached partition.") int replicas,
      @JsonPropertyDescription("Its size on heap.") String memory,
      @JsonPropertyDescription("Its size off heap.") String offHeap,
      @JsonPropertyDescription("Its size on disk.") String disk,
      @JsonPropertyDescription(
              "The most times that one partition was asked for, the first included.")
          int reads,
      @JsonPropertyDescription("Its largest partition over its median one, such as 1.2x.")
          @Nullable String skew,
      @JsonPropertyDescription("What the pool has done for it, if a rule shares it.")
          @Nullable Pooled pool) {

    /** For a dataset that no rule shares. */
    public Dataset(
        String name,
        String callSite,
        String requestedLevel,
        String level,
        int partitions,
        int cachedPartitions,
        int evictedPartitions,
        int lostPartitions,
        long recomputedPartitions,
        String recomputeTime,
        int replicas,
        String memory,
        String offHeap,
        String disk,
        int reads,
        @Nullable String skew) {
      this(
          name,
          callSite,
          requestedLevel,
          level,
          partitions,
          cachedPartitions,
          evictedPartitions,
          lostPartitions,
          recomputedPartitions,
          recomputeTime,
          replicas,
          memory,
          offHeap,
          disk,
          reads,
          skew,
          null);
    }
  }

  /** One dataset's use of the pool. */
  @JsonInclude(JsonInclude.Include.NON_EMPTY)
  public record Pooled(
      @JsonPropertyDescription("How often it was read from the pool, and not computed.") int hits,
      @JsonPropertyDescription("What computing it had taken, less the time to fetch it.")
          @Nullable String timeSaved,
      @JsonPropertyDescription("Whether this attempt put it into the pool.") boolean stored,
      @JsonPropertyDescription("Why it is not shared.") @Nullable String notShared) {}
}

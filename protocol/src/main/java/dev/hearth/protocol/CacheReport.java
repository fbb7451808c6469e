package dev.hearth.protocol;

import static java.util.Objects.requireNonNullElse;

import java.util.List;

/**
 * What the job caches. Totals cover every dataset, released ones as they last stood.
 *
 * @param datasets the ten that matter most, troubled ones first
 * @param troubled how many datasets are {@link DatasetReport#troubled}
 * @param computedPartitions partitions that the job has computed for a cache; {@code
 *     cachedPartitions} of these are held, which gives the share that is cached
 * @param capacity storage memory of all executors, on heap
 * @param used on heap, now; when the job has finished, the most that it was
 * @param unmatchedRules positions in {@code persistence.rules} of those that matched nothing so far
 * @param repeated at most three
 * @param unreleased at most three, the largest first
 */
public record CacheReport(
    List<DatasetReport> datasets,
    int datasetCount,
    int troubled,
    long computedPartitions,
    long cachedPartitions,
    long capacity,
    long used,
    long offHeapCapacity,
    long offHeapUsed,
    long diskUsed,
    List<Integer> unmatchedRules,
    List<Repeated> repeated,
    List<Unreleased> unreleased) {

  /** The datasets that one line still holds, though none was read since it cached its newest. */
  public record Unreleased(String callSite, int datasets, long bytes) {}

  /** A dataset that is not cached, and that was computed several times at some cost. */
  public record Repeated(String name, String callSite, int times, long millis) {

    public Repeated {
      name = requireNonNullElse(name, "");
      callSite = requireNonNullElse(callSite, "");
    }
  }
}

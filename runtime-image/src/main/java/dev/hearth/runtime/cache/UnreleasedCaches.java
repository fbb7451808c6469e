package dev.hearth.runtime.cache;

import static java.util.stream.Collectors.groupingBy;

import dev.hearth.protocol.CacheReport;
import dev.hearth.protocol.DatasetReport;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Finds the lines that cache again and again, and never release what they are done with. */
final class UnreleasedCaches {
  private static final int LISTED = 3;

  private UnreleasedCaches() {}

  static List<CacheReport.Unreleased> among(Stream<CachedDataset> held) {
    return held
        .filter(dataset -> !dataset.report().indirect())
        .collect(groupingBy(dataset -> dataset.report().callSite()))
        .entrySet()
        .stream()
        .map(line -> idle(line.getKey(), line.getValue()))
        .filter(line -> line.datasets() > 0)
        .sorted(Comparator.comparingLong(CacheReport.Unreleased::bytes).reversed())
        .limit(LISTED)
        .toList();
  }

  /** Those that have not been read since the line cached its newest dataset. */
  private static CacheReport.Unreleased idle(String callSite, List<CachedDataset> datasets) {
    long newest = datasets.stream().mapToLong(dataset -> dataset.boundAt).max().orElse(0);
    List<DatasetReport> idle =
        datasets.stream()
            .filter(dataset -> dataset.boundAt < newest && dataset.usedAt < newest)
            .map(CachedDataset::report)
            .filter(report -> report.cachedPartitions() > 0)
            .toList();
    return new CacheReport.Unreleased(
        callSite, idle.size(), idle.stream().mapToLong(DatasetReport::storedBytes).sum());
  }
}

package dev.hearth.runtime.cache;

import dev.hearth.protocol.DatasetReport;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Totals over any number of datasets, with the ten that matter most, in constant memory. */
final class CacheTotals {
  private static final int LISTED = 10;
  private static final Comparator<DatasetReport> MOST_IMPORTANT_FIRST =
      Comparator.comparing(DatasetReport::doesNotFit)
          .thenComparing(DatasetReport::troubled)
          .thenComparingLong(DatasetReport::recomputeMillis)
          .thenComparing(report -> report.pool() != null)
          .thenComparing(DatasetReport::skewed)
          .thenComparing(report -> !report.released())
          .thenComparingLong(DatasetReport::neededBytes)
          .reversed();

  final List<DatasetReport> listed = new ArrayList<>();
  int datasets;
  int troubled;
  long computed;
  long cached;

  void add(DatasetReport report) {
    datasets++;
    troubled += report.troubled() ? 1 : 0;
    computed += report.computedPartitions();
    cached += report.cachedPartitions();
    listed.add(report);
    listed.sort(MOST_IMPORTANT_FIRST);
    if (listed.size() > LISTED) {
      listed.remove(LISTED);
    }
  }

  CacheTotals copy() {
    CacheTotals copy = new CacheTotals();
    copy.listed.addAll(listed);
    copy.datasets = datasets;
    copy.troubled = troubled;
    copy.computed = computed;
    copy.cached = cached;
    return copy;
  }
}

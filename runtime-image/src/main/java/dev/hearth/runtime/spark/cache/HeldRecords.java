package dev.hearth.runtime.spark.cache;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.util.SizeEstimator;
import org.jspecify.annotations.Nullable;

/**
 * A growing list with an estimate of its size. Spark's own walks 200 records each time that it
 * grows by a tenth, which for records of many objects costs more than computing them.
 */
final class HeldRecords {
  private static final int SAMPLE = 16;

  final List<@Nullable Object> records = new ArrayList<>();
  private int measuredAt;
  private long measuredBytes;
  private double recordBytes;

  void add(Object record) {
    records.add(record);
    if (records.size() > 2 * measuredAt) {
      measure();
    }
  }

  long bytes() {
    return measuredBytes + (long) (recordBytes * (records.size() - measuredAt));
  }

  /** The difference between two samples leaves out what all records share. */
  private void measure() {
    measuredAt = records.size();
    int larger = Math.min(SAMPLE, measuredAt);
    long largerBytes = sizeOfSample(larger);
    recordBytes =
        Math.max(0, largerBytes - sizeOfSample(larger / 2)) / (double) (larger - larger / 2);
    measuredBytes = largerBytes + (long) (recordBytes * (measuredAt - larger));
  }

  private long sizeOfSample(int count) {
    return SizeEstimator.estimate(
        IntStream.range(0, count)
            .mapToObj(i -> records.get((int) ((long) i * measuredAt / count)))
            .toArray());
  }
}

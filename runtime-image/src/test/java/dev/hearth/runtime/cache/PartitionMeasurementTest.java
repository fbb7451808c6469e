package dev.hearth.runtime.cache;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.protocol.Level;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PartitionMeasurementTest {
  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
      # objects, serialized, serializable, bytes of 1000, compute, deserialize
      true,  false, true,  100, 9000, 500, MEMORY_ONLY
      false, true,  true,  100,   10, 500, MEMORY_ONLY_SER
      false, false, true,  100, 9000, 500, MEMORY_AND_DISK_SER
      false, false, true,  990, 9000, 500, MEMORY_AND_DISK
      false, false, true,  100,  800, 500, MEMORY_ONLY_SER
      false, false, true,  990,  800, 500, MEMORY_ONLY
      false, false, true,  100,   10, 500, MEMORY_ONLY
      false, false, false,   0, 9000,   0, MEMORY_ONLY
      """)
  void theDiskIsUsedOnlyWhenReadingBackBeatsRecomputing(
      boolean asObjects,
      boolean serialized,
      boolean serializable,
      double bytes,
      double compute,
      double deserialize,
      Level expected) {
    assertThat(
            new PartitionMeasurement(
                    asObjects, serialized, serializable, 1000, bytes, compute, deserialize)
                .level())
        .isEqualTo(expected);
  }
}

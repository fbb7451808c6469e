package dev.hearth.e2e.local;

import static org.assertj.core.api.Assertions.assertThat;

import com.example.jobs.CacheEach;
import com.fasterxml.jackson.databind.JsonNode;
import dev.hearth.e2e.spark.SparkUnderTest;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every level, on three executors, against what Spark's block managers say they hold. */
class LevelsIT {
  private record Expected(String level, String place, int copies, String description) {}

  private static final List<Expected> LEVELS =
      List.of(
          new Expected("NONE", "", 0, "Serialized 1x Replicated"),
          new Expected("MEMORY_ONLY", "objects", 1, "Memory Deserialized 1x Replicated"),
          new Expected("MEMORY_ONLY_2", "objects", 2, "Memory Deserialized 2x Replicated"),
          new Expected("MEMORY_ONLY_SER", "bytes", 1, "Memory Serialized 1x Replicated"),
          new Expected("MEMORY_ONLY_SER_2", "bytes", 2, "Memory Serialized 2x Replicated"),
          new Expected("MEMORY_AND_DISK", "objects", 1, "Disk Memory Deserialized 1x Replicated"),
          new Expected("MEMORY_AND_DISK_2", "objects", 2, "Disk Memory Deserialized 2x Replicated"),
          new Expected("MEMORY_AND_DISK_SER", "bytes", 1, "Disk Memory Serialized 1x Replicated"),
          new Expected("MEMORY_AND_DISK_SER_2", "bytes", 2, "Disk Memory Serialized 2x Replicated"),
          new Expected("DISK_ONLY", "disk", 1, "Disk Serialized 1x Replicated"),
          new Expected("DISK_ONLY_2", "disk", 2, "Disk Serialized 2x Replicated"),
          new Expected("DISK_ONLY_3", "disk", 3, "Disk Serialized 3x Replicated"),
          new Expected(
              "OFF_HEAP", "off-heap", 1, "Disk Memory (off heap) Serialized 1x Replicated"));

  /** Status lists ten datasets, so the 26 cases take three runs. */
  @ParameterizedTest
  @Execution(ExecutionMode.CONCURRENT)
  @ValueSource(ints = {0, 1, 2})
  void blocksLieWhereTheLevelSaysAndStatusAgreesWithSpark(int third, @TempDir Path folder) {
    Map<String, Expected> cases = new LinkedHashMap<>();
    for (int i = third; i < 2 * LEVELS.size(); i += 3) {
      Expected expected = LEVELS.get(i / 2);
      cases.put(
          (i % 2 == 0 ? "rdd_" : "table_") + expected.level().toLowerCase(Locale.ROOT), expected);
    }
    Run run =
        Job.of(folder, CacheEach.class, cases.keySet().toArray())
            .withYaml("executors", "{count: 3, memory: 1536Mi}")
            .with(
                "persistence.rules",
                cases.entrySet().stream()
                    .map(one -> Map.of("name", one.getKey(), "level", one.getValue().level()))
                    .toList())
            .succeeds();

    Map<String, String> spark = run.facts();
    cases.forEach(
        (name, expected) -> {
          JsonNode status = run.dataset(name);
          assertThat(status.path("level").asText()).isEqualTo(expected.level());
          assertThat(status.path("requestedLevel").asText())
              .isEqualTo(name.startsWith("rdd") ? "MEMORY_ONLY" : "MEMORY_AND_DISK");
          assertThat(spark).containsEntry(name + ".level", expected.description());
          if (expected.copies() == 0) {
            assertThat(spark)
                .containsEntry(name + ".computed", "6")
                .doesNotContainKey(name + ".cached");
            assertThat(status.path("cachedPartitions").asInt()).isZero();
            return;
          }
          assertThat(spark)
              .containsEntry(name + ".places", "[" + expected.place() + "]")
              .containsEntry(name + ".copies", String.valueOf(expected.copies()))
              .containsEntry(name + ".copies", status.path("replicas").asText())
              .containsEntry(name + ".cached", status.path("cachedPartitions").asText())
              .containsEntry(
                  name + ".computed",
                  String.valueOf(3 + status.path("recomputedPartitions").asInt()))
              .containsEntry(name + ".computed", "3");
          assertSameSize(
              status.path(expected.place().equals("off-heap") ? "offHeap" : "memory"),
              spark.get(name + ".memory"));
          assertSameSize(status.path("disk"), spark.get(name + ".disk"));
          // Spark 3.5 fills a table's cache in a job of its own, before the first query reads it.
          boolean filledApart =
              name.startsWith("table") && SparkUnderTest.CURRENT.minor().equals("3.5");
          assertThat(status.path("reads").asInt()).isEqualTo(filledApart ? 3 : 2);
        });
  }

  /** Status rounds to Ki from 10Ki. */
  private static void assertSameSize(JsonNode quantity, String bytes) {
    String text = quantity.asText();
    long unit = text.endsWith("Ki") ? 1024 : 1;
    assertThat(Long.parseLong(text.replace("Ki", "")) * unit)
        .isBetween(Long.parseLong(bytes) - unit + 1, Long.parseLong(bytes) + unit - 1);
  }
}

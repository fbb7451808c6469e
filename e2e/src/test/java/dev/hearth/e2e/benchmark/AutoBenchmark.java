package dev.hearth.e2e.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import com.example.jobs.Workloads;
import dev.hearth.e2e.local.Job;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** AUTO against the fixed levels. All take turns in one job, so they share JVMs and conditions. */
class AutoBenchmark {
  private static final List<String> WORKLOADS = List.of("fits", "fitsSerialized", "costly");
  private static final List<String> FIXED =
      List.of(
          "MEMORY_ONLY", "MEMORY_ONLY_SER", "MEMORY_AND_DISK", "MEMORY_AND_DISK_SER", "DISK_ONLY");
  private static final int PASSES = 4;

  @Test
  void autoAgainstTheBestFixedLevel(@TempDir Path folder) throws IOException {
    List<String> levels = Stream.concat(Stream.of("AUTO"), FIXED.stream()).toList();
    List<Object> args = new ArrayList<>(List.of(PASSES));
    WORKLOADS.forEach(workload -> args.add(workload + "#warm-up#MEMORY_AND_DISK_SER"));
    for (int time = 1; time <= Figures.TIMES; time++) {
      for (String workload : WORKLOADS) {
        for (String level : levels) {
          args.add(workload + "#" + time + "#" + level);
        }
      }
    }
    Map<String, String> facts =
        Job.of(folder, Workloads.class, args.toArray())
            .atFullSpeed()
            .with("executors.count", 2)
            .with(
                "persistence.rules",
                levels.stream().map(level -> Map.of("name", "*#" + level, "level", level)).toList())
            .succeeds()
            .facts();

    for (String workload : WORKLOADS) {
      Map<String, Double> medians = new LinkedHashMap<>();
      levels.forEach(
          level ->
              medians.put(
                  level,
                  Figures.median(facts, time -> workload + "#" + time + "#" + level + ".millis")));
      assertThat(
              levels.stream()
                  .map(level -> facts.get(workload + "#1#" + level + ".total"))
                  .distinct())
          .hasSize(1);
      Figures.report(
          workload + ", ms: " + medians + "; AUTO chose " + facts.get(workload + "#1#AUTO.level"));
      Figures.ratio(
          "AUTO against the best fixed level, " + workload,
          Collections.min(FIXED.stream().map(medians::get).toList()),
          medians.get("AUTO"),
          1 / 1.15);
    }
  }
}

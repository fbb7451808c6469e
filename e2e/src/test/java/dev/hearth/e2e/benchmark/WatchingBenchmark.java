package dev.hearth.e2e.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import com.example.jobs.CacheHeavy;
import dev.hearth.e2e.local.Job;
import dev.hearth.e2e.local.Run;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A job that caches much and sets no policy, so that Hearth only watches it. */
class WatchingBenchmark {
  private static final int ROUNDS = 11;

  @Test
  void aCacheHeavyJobAgainstStockSpark(@TempDir Path folder) throws IOException {
    List<Double> stock = new ArrayList<>();
    List<Double> hearth = new ArrayList<>();
    for (int time = 0; time < Figures.TIMES; time++) {
      Run run =
          Job.of(folder, CacheHeavy.class, ROUNDS)
              .atFullSpeed()
              .with("executors.count", 2)
              .succeeds();
      Map<String, String> expected =
          Run.factsIn(
              StockSpark.PLAIN.run(
                  folder,
                  Map.of("spark.sql.shuffle.partitions", "2"),
                  Job.TEST_JAR,
                  CacheHeavy.class.getName(),
                  ROUNDS));
      assertThat(run.facts()).containsEntry("total", expected.get("total"));
      assertThat(run.status("cache.cached")).isEqualTo("100%");
      stock.add(Double.valueOf(expected.get("millis")));
      hearth.add(Double.valueOf(run.facts().get("millis")));
    }
    Figures.ratio("a cache-heavy job with no policy", stock, hearth, 1 / 1.03);
  }
}

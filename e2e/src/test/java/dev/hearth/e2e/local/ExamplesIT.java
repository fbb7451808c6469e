package dev.hearth.e2e.local;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExamplesIT {
  @TempDir Path folder;

  @Test
  void pageRankOverAnEdgeListGivesTheRanksOfAnIndependentComputation() throws IOException {
    int pages = 50;
    Random random = new Random(3);
    int[][] edges =
        IntStream.range(0, 300)
            .mapToObj(i -> new int[] {i % pages, random.nextInt(1 + random.nextInt(pages))})
            .toArray(int[][]::new);
    Files.write(
        folder.resolve("edges.txt"),
        Arrays.stream(edges).map(edge -> edge[0] + " " + edge[1]).toList());
    double[] ranks = new double[pages];
    Arrays.fill(ranks, 1);
    for (int round = 0; round < 4; round++) {
      double[] next = new double[pages];
      Arrays.fill(next, 0.15);
      for (int[] edge : edges) {
        next[edge[1]] += 0.85 * ranks[edge[0]] * pages / edges.length;
      }
      ranks = next;
    }

    Run run = Job.example(folder, "pagerank").args(folder.resolve("edges.txt"), 4, 2).succeeds();

    double[] expected = ranks;
    assertThat(run.output().lines().filter(line -> line.startsWith("rank ")))
        .containsExactlyElementsOf(
            IntStream.range(0, pages)
                .boxed()
                .sorted(Comparator.comparing(page -> -expected[page]))
                .limit(10)
                .map(page -> String.format(Locale.ROOT, "rank %d %.6f", page, expected[page]))
                .toList());
    assertThat(run.status("checkpoints.written")).isEqualTo("2");
    assertThat(run.status("checkpoints.state")).isEqualTo("Deleted");
    assertThat(run.checkpoints()).doesNotExist();
  }

  @Test
  @Tag("long")
  void eitherRemedyMakesTheCacheThatDoesNotFitHealthy() throws IOException {
    Run troubled = Job.example(folder.resolve("first"), "does-not-fit").succeeds();
    assertThat(troubled.condition("CacheHealthy").path("status").asText()).isEqualTo("False");

    for (String field : List.of("persistence.level", "executors.memory")) {
      Matcher remedy = Pattern.compile(field + " to (\\w+)").matcher(troubled.advice().get(0));
      assertThat(remedy.find()).as(troubled.advice().get(0)).isTrue();
      Run mended =
          Job.example(folder.resolve(field), "does-not-fit")
              .with(field, remedy.group(1))
              .succeeds();
      assertThat(mended.condition("CacheHealthy").path("status").asText())
          .as(field)
          .isEqualTo("True");
      assertThat(mended.dataset("readings").path("recomputedPartitions").asInt()).isZero();
    }
  }

  @Test
  void onPartialCacheFailStopsTheJob() throws IOException {
    Run run =
        Job.example(folder, "does-not-fit")
            .with("executors.count", 1)
            .with("persistence.onPartialCache", "Fail")
            .fails();

    assertThat(run.status("reason")).isEqualTo("PartialCache");
    assertThat(run.status("message")).contains("readings (Readings.java:", "persistence.level");
  }
}

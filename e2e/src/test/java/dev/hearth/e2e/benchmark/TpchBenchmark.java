package dev.hearth.e2e.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import com.example.jobs.Tpch;
import dev.hearth.e2e.cluster.Command;
import dev.hearth.e2e.local.Job;
import dev.hearth.e2e.local.Run;
import dev.hearth.e2e.spark.Packages;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** TPC-H's 22 queries at scale 1, from a cold start, with no policy and with stock settings. */
class TpchBenchmark {
  private static final int HEAP_MEBIBYTES = 3072;

  @TempDir Path folder;

  @Test
  void againstStockSpark() throws IOException {
    Path tables = folder.resolve("tables");
    Command.of(Packages.python("tpchgen-cli==4.0.0").resolve("bin/tpchgen-cli").toString())
        .with("parquet", "--scale-factor=1", "--output-dir=" + tables)
        .run()
        .orThrow();
    Path queries = queries();
    List<Map<String, String>> stock = new ArrayList<>();
    List<Map<String, String>> hearth = new ArrayList<>();
    for (int time = 0; time < Figures.TIMES; time++) {
      stock.add(
          Run.factsIn(
              StockSpark.untuned(HEAP_MEBIBYTES)
                  .run(folder, Map.of(), Job.TEST_JAR, Tpch.class.getName(), tables, queries)));
      hearth.add(
          Job.of(folder, Tpch.class, tables, queries)
              .atFullSpeed()
              .withYaml("sparkConf", "{}")
              .withYaml("driver", "{heap: 1Gi}")
              .withYaml("executors", "{count: 1, slots: 2, heap: %dMi}".formatted(HEAP_MEBIBYTES))
              .succeeds()
              .facts());
      for (int query = 1; query <= Tpch.QUERIES; query++) {
        assertThat(hearth.get(time))
            .containsEntry("rows " + query, stock.get(time).get("rows " + query));
      }
    }
    for (int query = 1; query <= Tpch.QUERIES; query++) {
      Figures.ratio(
          "TPC-H query " + query,
          millis(stock, query, query),
          millis(hearth, query, query),
          1 / 1.05);
    }
    Figures.ratio(
        "TPC-H, all queries",
        millis(stock, 1, Tpch.QUERIES),
        millis(hearth, 1, Tpch.QUERIES),
        1 / 0.9);
  }

  /** As Spark's own tests have them. */
  private Path queries() throws IOException {
    Path queries = Files.createDirectory(folder.resolve("queries"));
    Path jar =
        Packages.jar(
            "org.apache.spark:spark-sql_2.13:"
                + System.getProperty("spark.version")
                + ":jar:tests");
    try (FileSystem archive = FileSystems.newFileSystem(jar)) {
      for (int query = 1; query <= Tpch.QUERIES; query++) {
        Files.copy(
            archive.getPath("tpch", "q" + query + ".sql"), queries.resolve("q" + query + ".sql"));
      }
    }
    return queries;
  }

  private static List<Double> millis(List<Map<String, String>> runs, int first, int last) {
    return runs.stream()
        .map(
            facts ->
                IntStream.rangeClosed(first, last)
                    .mapToDouble(query -> Double.parseDouble(facts.get("millis " + query)))
                    .sum())
        .toList();
  }
}

package dev.hearth.e2e.benchmark;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.example.jobs.CheckpointSpeed;
import com.example.jobs.StoreSpeed;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.hearth.e2e.cluster.Command;
import dev.hearth.e2e.local.Job;
import dev.hearth.e2e.local.Run;
import dev.hearth.e2e.local.S3Server;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Checkpoints against stock Spark, on one SeaweedFS server. */
class CheckpointBenchmark {
  private static final String STOCK_FOLDER = "s3a://" + S3Server.BUCKET + "/stock";

  @TempDir static Path folder;
  private static SeaweedFs store;

  @BeforeAll
  static void startServer() throws IOException {
    store = new SeaweedFs(folder);
  }

  @AfterAll
  static void stopServer() {
    store.close();
  }

  private static Job hearth(String name, String endpoint, Class<?> main, Object... args) {
    return S3Server.store(Job.of(folder.resolve(name), main, args), endpoint)
        .atFullSpeed()
        .with("executors.count", 2);
  }

  private static Map<String, String> stock(String endpoint, Class<?> main, Object... args)
      throws IOException {
    return Run.factsIn(
        StockSpark.PLAIN.run(
            folder, StockSpark.tunedCheckpointsIn(endpoint), Job.TEST_JAR, main.getName(), args));
  }

  @Test
  void writingAndReading() throws IOException {
    Object[] args = {STOCK_FOLDER, 8_000_000, 32, 1 + Figures.TIMES};
    Job job = hearth("speed", store.endpoint, CheckpointSpeed.class, args);
    Run run = job.succeeds();
    Map<String, String> hearth = run.facts();
    compareWithRawSpeed(run);
    Map<String, String> tuned = StockSpark.tunedCheckpointsIn(store.endpoint);
    Map<String, Map<String, String>> baselines = new LinkedHashMap<>();
    baselines.put("stock settings", StockSpark.checkpointsIn(store.endpoint));
    baselines.put("tuned settings", tuned);
    baselines.put("tuned settings and Hearth's compiler options", withCompilerOf(job, tuned));

    for (Map.Entry<String, Map<String, String>> baseline : baselines.entrySet()) {
      Map<String, String> stock =
          Run.factsIn(
              StockSpark.PLAIN.run(
                  folder,
                  baseline.getValue(),
                  Job.TEST_JAR,
                  CheckpointSpeed.class.getName(),
                  args));
      assertThat(hearth.get("sum")).isEqualTo(stock.get("sum"));
      for (String step : List.of("write", "read")) {
        Figures.ratio(
            step + " 8M rows in 32 partitions, beside " + baseline.getKey(),
            Figures.of(stock, time -> step + "#" + time),
            Figures.of(hearth, time -> step + "#" + time),
            2.5);
      }
    }
  }

  /** Beside tasks that only move as many bytes as one of this run's checkpoints has. */
  private static void compareWithRawSpeed(Run checkpoints) throws IOException {
    int times = 1 + Figures.TIMES;
    JsonNode stored = checkpoints.status().path("checkpoints");
    long mebibytes = Long.parseLong(stored.path("size").asText().replaceFirst("Mi$", ""));
    long bytes = (mebibytes << 20) / (times - stored.path("pruned").asInt());
    Map<String, String> raw =
        hearth("raw", store.endpoint, StoreSpeed.class, STOCK_FOLDER + "/raw", bytes, 32, times)
            .conf("spark.hadoop.fs.s3a.create.performance", true)
            .succeeds()
            .facts();
    assertThat(Long.parseLong(raw.get("bytes"))).isEqualTo(bytes / 32 * 32);
    for (String step : List.of("write", "read")) {
      Figures.ratio(
          "%s 8M rows, beside the store's raw speed for %d MiB".formatted(step, bytes >> 20),
          Figures.of(raw, time -> step + "#" + time),
          Figures.of(checkpoints.facts(), time -> step + "#" + time),
          0.8);
    }
  }

  /** Adds the -XX options that Hearth gives this job's executors. */
  private static Map<String, String> withCompilerOf(Job job, Map<String, String> conf)
      throws IOException {
    String plan =
        Command.of(Job.ROOT.resolve("hearth").toString(), "plan", job.save().toString())
            .with("-o", "json")
            .run()
            .orThrow();
    String options =
        new ObjectMapper()
            .readTree(plan).findValues("command").stream()
                .filter(command -> command.toString().contains("ExecutorMain"))
                .limit(1)
                .flatMap(JsonNode::valueStream)
                .map(JsonNode::asText)
                .filter(word -> word.startsWith("-XX:") && !word.contains("SharedArchive"))
                .collect(joining(" "));
    assertThat(options).contains("Threshold");
    Map<String, String> more = new TreeMap<>(conf);
    more.put("spark.executor.extraJavaOptions", options);
    return more;
  }

  @Test
  void requestsForSmallPartitions() throws IOException {
    int partitions = 200;
    Object[] args = {STOCK_FOLDER, 10 * partitions, partitions, 1};
    try (RequestCounter stock = new RequestCounter(store.port);
        RequestCounter hearth = new RequestCounter(store.port)) {
      stock(stock.endpoint(), CheckpointSpeed.class, args);
      hearth("requests", hearth.endpoint(), CheckpointSpeed.class, args)
          .with("checkpoint.retention.onSuccess", "Keep")
          .succeeds();

      assertThat(hearth.others()).isGreaterThanOrEqualTo(partitions);
      Figures.report(
          String.format(
              Locale.ROOT,
              "requests a small partition: baseline %.2f GETs of parts and %.2f others, Hearth %.2f and %.2f; target 1.2 each %s",
              stock.reads() / (double) partitions,
              stock.others() / (double) partitions,
              hearth.reads() / (double) partitions,
              hearth.others() / (double) partitions,
              Math.max(hearth.reads(), hearth.others()) <= 1.2 * partitions ? "met" : "MISSED"));
    }
  }

  @Test
  void pageRankThatCheckpointsEveryRound() throws IOException {
    Path jar = Job.ROOT.resolve("runtime-image/target/home/examples/hearth-examples.jar");
    Object[] args = {"generated:100000", 10, 1};
    Map<String, String> conf = new TreeMap<>(StockSpark.tunedCheckpointsIn(store.endpoint));
    conf.put("spark.sql.shuffle.partitions", "4");
    List<Double> stock = new ArrayList<>();
    List<Double> hearth = new ArrayList<>();
    for (int time = 0; time < Figures.TIMES; time++) {
      long start = System.nanoTime();
      String expected = StockSpark.PLAIN.run(folder, conf, jar, "com.example.PageRank", args);
      long between = System.nanoTime();
      Run run =
          S3Server.store(Job.example(folder.resolve("pagerank"), "pagerank"), store.endpoint)
              .atFullSpeed()
              .args(args)
              .withYaml("executors", "{count: 2, memory: 1Gi}")
              .with("persistence.level", "AS_CODED")
              .succeeds();
      hearth.add((System.nanoTime() - between) / 1e6);
      stock.add((between - start) / 1e6);
      assertThat(ranks(run.output())).hasSize(10).isEqualTo(ranks(expected));
    }
    Figures.ratio("PageRank that checkpoints every round, whole run", stock, hearth, 1.5);
  }

  private static List<String> ranks(String output) {
    return output
        .lines()
        .filter(line -> line.startsWith("rank "))
        .map(line -> line.split(" ")[2])
        .toList();
  }
}

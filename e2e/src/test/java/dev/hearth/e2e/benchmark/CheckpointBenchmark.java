package dev.hearth.e2e.benchmark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.example.jobs.CheckpointSpeed;
import com.example.jobs.Loop;
import dev.hearth.e2e.cluster.Command;
import dev.hearth.e2e.local.Job;
import dev.hearth.e2e.local.Run;
import dev.hearth.e2e.local.S3Server;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Checkpoints against stock Spark with Kryo and compression, on one SeaweedFS server. */
class CheckpointBenchmark {
  private static final String STOCK_FOLDER = "s3a://" + S3Server.BUCKET + "/stock";

  @TempDir static Path folder;
  private static final int PORT = S3Server.freePort();
  private static final String ENDPOINT = "http://127.0.0.1:" + PORT;
  private static Process server;

  @BeforeAll
  static void startServer() throws IOException {
    String tools =
        Command.of(Job.ROOT.resolve("e2e/cluster/cluster").toString(), "bin")
            .run()
            .orThrow()
            .strip();
    ProcessBuilder weed =
        new ProcessBuilder(
            tools + "/weed",
            "mini",
            "-dir=" + Files.createDirectory(folder.resolve("s3")),
            "-bucket=" + S3Server.BUCKET,
            "-ip=127.0.0.1",
            "-ip.bind=127.0.0.1",
            "-s3.port=" + PORT,
            "-master.telemetry=false",
            "-admin.ui=false",
            "-webdav=false",
            "-s3.port.iceberg=0",
            "-s3.port.lance=0",
            "-s3.port.grpc=" + S3Server.freePort());
    weed.environment()
        .putAll(
            Map.of(
                "AWS_ACCESS_KEY_ID",
                S3Server.ACCESS_KEY,
                "AWS_SECRET_ACCESS_KEY",
                S3Server.SECRET_KEY));
    server =
        weed.redirectErrorStream(true).redirectOutput(folder.resolve("s3.log").toFile()).start();
    await()
        .atMost(Duration.ofMinutes(1))
        .ignoreExceptions()
        .untilAsserted(() -> URI.create(ENDPOINT + "/healthz").toURL().openStream().close());
  }

  @AfterAll
  static void stopServer() {
    server.destroyForcibly().onExit().join();
  }

  private static Job hearth(String name, String endpoint, Class<?> main, Object... args) {
    return S3Server.store(Job.of(folder.resolve(name), main, args), endpoint)
        .atFullSpeed()
        .with("executors.count", 2);
  }

  private static Map<String, String> stock(String endpoint, Class<?> main, Object... args)
      throws IOException {
    return Run.factsIn(
        StockSpark.run(folder, endpoint, Map.of(), Job.TEST_JAR, main.getName(), args));
  }

  @Test
  void writingAndReading() throws IOException {
    Object[] args = {STOCK_FOLDER, 8_000_000, 32, 1 + Figures.TIMES};
    Map<String, String> stock = stock(ENDPOINT, CheckpointSpeed.class, args);
    Map<String, String> hearth =
        hearth("speed", ENDPOINT, CheckpointSpeed.class, args).succeeds().facts();

    assertThat(hearth.get("sum")).isEqualTo(stock.get("sum"));
    for (String step : List.of("write", "read")) {
      Figures.ratio(
          step + " 8M rows in 32 partitions",
          Figures.median(stock, time -> step + "#" + time),
          Figures.median(hearth, time -> step + "#" + time),
          1.7);
    }
  }

  @Test
  void requestsForSmallPartitions() throws IOException {
    int partitions = 200;
    Object[] args = {STOCK_FOLDER, 10 * partitions, partitions, 1};
    try (RequestCounter stock = new RequestCounter(PORT);
        RequestCounter hearth = new RequestCounter(PORT)) {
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
  void recoveryFromAKillAtNinetyPercent() throws IOException {
    Object[] args = {folder, 10, 5_000};
    long start = System.nanoTime();
    Map<String, String> again = stock(ENDPOINT, Loop.class, args);
    long startingAgain = System.nanoTime() - start;

    Files.createFile(folder.resolve("die-after-9"));
    Job job =
        hearth("recovery", ENDPOINT, Loop.class, args)
            .with("checkpoint.resume", true)
            .with("backoffLimit", 0);
    job.fails();
    start = System.nanoTime();
    Run resumed = job.succeeds();
    long recovery = System.nanoTime() - start;

    assertThat(resumed.facts().get("answer")).isEqualTo(again.get("answer"));
    Figures.ratio("recovery from a kill at 90%", startingAgain / 1e6, recovery / 1e6, 4);
  }
}

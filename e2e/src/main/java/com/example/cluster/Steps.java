package com.example.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.LongAccumulator;
import org.jspecify.annotations.Nullable;

/** Does what each argument says, in order: a word, or {@code word=value}. */
public final class Steps {
  private static final int MIB = 1 << 20;
  private static final int PARTITIONS = 8;
  private static final List<Object> HELD = new ArrayList<>();

  private @Nullable JavaSparkContext context;
  private @Nullable JavaRDD<byte[]> cached;
  private @Nullable LongAccumulator computed;

  private Steps() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    Steps steps = new Steps();
    for (String arg : args) {
      String[] words = arg.split("=", 2);
      steps.take(words[0], words.length > 1 ? words[1] : "");
    }
    if (steps.context != null) {
      steps.context.stop();
    }
  }

  private void take(String step, String value) throws IOException, InterruptedException {
    switch (step) {
      case "echo" -> say("echo", value);
      case "env" -> say("env", String.valueOf(System.getenv(value)));
      case "property" -> System.out.println("property " + System.getProperty(value));
      case "wait" -> await(value);
      case "throw" -> throw new IllegalStateException(value);
      case "memory" -> showMemory();
      case "cache" -> cache(Integer.parseInt(value));
      case "pass" -> pass();
      case "checkpoint" -> checkpoint();
      case "folder" -> say("folder", spark().getCheckpointDir().get());
      case "library-file" -> writeAsALibrary();
      case "sleep" -> everywhere(() -> TimeUnit.SECONDS.sleep(Long.parseLong(value)));
      case "driver-heap" -> holdHeap(Integer.parseInt(value));
      case "driver-native" -> holdNative(Integer.parseInt(value));
      case "executor-heap" -> everywhere(() -> holdHeap(Integer.parseInt(value)));
      case "executor-native" -> everywhere(() -> holdNative(Integer.parseInt(value)));
      case "disk" -> Files.write(Path.of("filler"), new byte[Integer.parseInt(value) * MIB]);
      case "lineage" -> longLineage();
      case "thread" -> new Thread(Steps::forEver).start();
      default -> throw new IllegalArgumentException(step);
    }
  }

  private JavaSparkContext spark() {
    if (context == null) {
      context = new JavaSparkContext(new SparkConf());
    }
    return context;
  }

  private void showMemory() {
    System.out.println("driver heap " + Runtime.getRuntime().maxMemory());
    String executor =
        spark()
            .parallelize(List.of(0), 1)
            .map(
                unused ->
                    Runtime.getRuntime().maxMemory()
                        + " off-heap "
                        + SparkEnv.get().memoryManager().maxOffHeapStorageMemory())
            .first();
    System.out.println("executor heap " + executor);
  }

  private void cache(int mebibytes) {
    LongAccumulator partitions = spark().sc().longAccumulator();
    computed = partitions;
    int chunks = mebibytes * 16 / PARTITIONS;
    cached =
        numbers()
            .flatMap(
                seed -> {
                  partitions.add(1);
                  Random random = new Random(seed);
                  return Stream.generate(
                          () -> {
                            byte[] chunk = new byte[MIB / 16];
                            random.nextBytes(chunk);
                            return chunk;
                          })
                      .limit(chunks)
                      .iterator();
                })
            .setName("chunks")
            .cache();
    pass();
  }

  private void pass() {
    long bytes = requireNonNull(cached).map(chunk -> (long) chunk.length).reduce(Long::sum);
    System.out.println(
        "read " + bytes / MIB + " MiB, computed " + requireNonNull(computed).value());
  }

  private void checkpoint() {
    JavaRDD<Integer> squares = numbers().map(number -> number * number);
    squares.checkpoint();
    System.out.println("sum " + squares.reduce(Integer::sum));
  }

  /** With no call of {@code checkpoint}, and none of {@code getCheckpointDir}. */
  private void writeAsALibrary() {
    numbers().saveAsTextFile(spark().getConf().get("spark.checkpoint.dir") + "/library");
  }

  private void longLineage() {
    JavaRDD<Integer> numbers = numbers();
    for (int round = 0; round < 20_000; round++) {
      numbers = numbers.map(number -> number + 1);
    }
    System.out.println(numbers.count());
  }

  private interface Task extends Serializable {
    void run() throws InterruptedException;
  }

  private void everywhere(Task task) {
    numbers().foreach(unused -> task.run());
  }

  private JavaRDD<Integer> numbers() {
    return spark().parallelize(IntStream.range(0, PARTITIONS).boxed().toList(), PARTITIONS);
  }

  private static synchronized void holdHeap(int mebibytes) {
    List<byte[]> chunks = new ArrayList<>();
    while (chunks.size() < mebibytes * 4) {
      chunks.add(new byte[MIB / 4]);
    }
  }

  private static synchronized void holdNative(int mebibytes) {
    while (HELD.size() < mebibytes) {
      HELD.add(ByteBuffer.allocateDirect(MIB));
    }
  }

  /** Waits until a test has made the file /tmp/NAME. */
  private static void await(String name) throws InterruptedException {
    System.out.println("waiting for " + name);
    while (!Files.exists(Path.of("/tmp", name))) {
      TimeUnit.MILLISECONDS.sleep(100);
    }
  }

  private static void forEver() {
    while (true) {
      LockSupport.park();
    }
  }

  private static void say(String label, String text) {
    System.out.println(label + " " + HexFormat.of().formatHex(text.getBytes(UTF_8)));
  }
}

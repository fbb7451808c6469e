package dev.hearth.e2e.local;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** Damages or deletes a drawn file of a pool every few seconds, while jobs use it. */
final class PoolVandal implements AutoCloseable {
  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  private final Set<Path> used = ConcurrentHashMap.newKeySet();
  private final AtomicInteger harmed = new AtomicInteger();
  private final Path pool;
  private final Random random;

  PoolVandal(Path pool, long seed) {
    this.pool = pool;
    this.random = new Random(seed);
    var unused = timer.scheduleWithFixedDelay(this::visit, 1, 1, TimeUnit.SECONDS);
  }

  int entriesSeenUsed() {
    return used.size();
  }

  private void visit() {
    try (Stream<Path> all = Files.walk(pool)) {
      List<Path> files = all.filter(Files::isRegularFile).sorted().toList();
      files.stream().filter(file -> file.endsWith("uses.json")).forEach(used::add);
      // It waits for the first hit, so that even a short run has one.
      if (!used.isEmpty() && !files.isEmpty() && (harmed.get() == 0 || random.nextInt(8) == 0)) {
        Path victim = files.get(random.nextInt(files.size()));
        byte[] bytes = Files.readAllBytes(victim);
        if (bytes.length == 0 || random.nextBoolean()) {
          Files.delete(victim);
        } else {
          bytes[random.nextInt(bytes.length)] ^= 1;
          Files.write(victim, bytes);
        }
        harmed.incrementAndGet();
      }
    } catch (IOException | UncheckedIOException evictedMeanwhile) {
      // The next visit will do.
    }
  }

  @Override
  public String toString() {
    return "%d entries of the pool were used, and %d files harmed"
        .formatted(used.size(), harmed.get());
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }
}

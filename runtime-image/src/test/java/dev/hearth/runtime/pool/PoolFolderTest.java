package dev.hearth.runtime.pool;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.protocol.PoolPolicy;
import dev.hearth.runtime.checkpoint.CheckpointCatalog;
import dev.hearth.runtime.checkpoint.CheckpointManifest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PoolFolderTest {
  private final Instant now = Instant.now();

  @TempDir Path root;

  private PoolFolder pool(long maxBytes, Duration later) {
    return new PoolFolder(
        new PoolPolicy("file://" + root, null, maxBytes, Duration.ofDays(7).toSeconds()),
        Map.of(),
        Clock.fixed(now.plus(later), ZoneOffset.UTC));
  }

  private static String key(int number) {
    return "%032x".formatted(number);
  }

  private String fill(PoolFolder pool, int number, String replaces) throws IOException {
    String id = CheckpointCatalog.newId();
    pool.entry(key(number)).write(CheckpointManifest.partsFolder(id) + "/part", new byte[10_000]);
    pool.publish(
        key(number),
        "dataset " + number,
        new CheckpointManifest(
            1,
            id,
            "job.py:1",
            new CheckpointManifest.Fingerprint("", "", ""),
            "rows",
            null,
            5,
            List.of()),
        replaces);
    return id;
  }

  private void age(int number, Duration age) throws IOException {
    try (Stream<Path> files = Files.walk(root.resolve(key(number)))) {
      for (Path file : files.toList()) {
        Files.setLastModifiedTime(file, FileTime.from(now.minus(age)));
      }
    }
  }

  @Test
  void whatWasUsedLeastRecentlyGoesFirstAndNothingElseIsTouched() throws IOException {
    PoolFolder pool = pool(25_000, Duration.ZERO);
    Path foreign =
        Files.write(Files.createDirectory(root.resolve("notes")).resolve("a"), new byte[99_000]);
    for (int number = 1; number <= 3; number++) {
      fill(pool, number, null);
      age(number, Duration.ofHours(10 - number));
    }
    pool.noteUse(key(1));

    pool.trim();

    assertThat(pool.entries())
        .map(entry -> entry.name() + " " + entry.uses())
        .containsExactly("dataset 1 1", "dataset 3 0");
    assertThat(foreign).exists();
  }

  @Test
  void anEntryPastTheTtlIsNeitherServedNorKept() throws IOException {
    fill(pool(99_000, Duration.ZERO), 1, null);
    assertThat(pool(99_000, Duration.ofDays(6)).find(key(1))).isPresent();

    PoolFolder later = pool(99_000, Duration.ofDays(8));
    assertThat(later.find(key(1))).isEmpty();
    later.trim();
    assertThat(root).isEmptyDirectory();
  }

  @Test
  void theSlowerOfTwoFillersYieldsUnlessItCouldNotReadTheOther() throws IOException {
    PoolFolder pool = pool(99_000, Duration.ZERO);
    String first = fill(pool, 1, null);
    fill(pool, 1, null);
    assertThat(pool.find(key(1))).map(CheckpointManifest::id).contains(first);

    String mended = fill(pool, 1, first);

    assertThat(pool.find(key(1))).map(CheckpointManifest::id).contains(mended);
    assertThat(root.resolve(key(1) + "/parts").toFile().list()).containsExactly(mended);
  }

  @Test
  void aManifestWithAnyByteChangedOrCutShortIsAMiss() throws IOException {
    PoolFolder pool = pool(99_000, Duration.ZERO);
    fill(pool, 1, null);
    Path file = root.resolve(key(1) + "/manifest.json");
    byte[] whole = Files.readAllBytes(file);
    for (int i = 0; i < whole.length; i++) {
      byte[] changed = whole.clone();
      changed[i] ^= 1;
      for (byte[] damaged : List.of(changed, Arrays.copyOf(whole, i))) {
        Files.write(file, damaged);

        assertThat(pool.find(key(1))).isEmpty();
      }
    }
  }
}

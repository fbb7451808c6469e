package dev.hearth.runtime.journal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hearth.runtime.store.Folder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JournalTest {
  private static final Step COUNT = Journal.plain(JournalEntry.Kind.ACTION, "count#1", "job.py:1");
  private static final List<String> TABLE = List.of("file:///lake/orders");

  @TempDir Path root;
  private final List<Journal> drivers = new ArrayList<>();
  private String program = "";

  private Journal newDriver() throws IOException {
    Folder folder = new Folder("file://" + root, new Configuration());
    Journal journal = new Journal(List.of(folder), folder, () -> program);
    drivers.add(journal);
    return journal;
  }

  /** Otherwise a journal may write in the background while its folder is being deleted. */
  @AfterEach
  void flush() throws IOException {
    for (Journal journal : drivers) {
      journal.flush();
    }
  }

  /** One driver that wrote three segments. */
  private List<Path> segments() throws IOException {
    Journal journal = newDriver();
    for (int i = 0; i < 3; i++) {
      journal.setting("setting " + i, i);
      journal.flush();
    }
    try (Stream<Path> files = Files.list(root.resolve("journal"))) {
      return files.sorted().toList();
    }
  }

  @Test
  void everyAttemptDrawsTheFirstOnesSeeds() throws IOException {
    Journal first = newDriver();
    List<Long> seeds = List.of(first.seed("a"), first.seed("a"), first.seed("b"));
    first.flush();

    Journal second = newDriver();

    long b = second.seed("b");
    assertThat(List.of(second.seed("a"), second.seed("a"), b))
        .isEqualTo(seeds)
        .doesNotHaveDuplicates();
  }

  @Test
  void aDamagedResultIsNotReturned() throws IOException {
    byte[] large = new byte[100_000];
    Journal first = newDriver();
    first.record(COUNT, Journal.UNPLACED, 5, large);
    first.flush();
    Journal second = newDriver();
    JournalEntry entry = second.earlier(COUNT).orElseThrow();
    assertThat(second.valueOf(entry).orElseThrow()).isEqualTo(large);

    flipLastBit(root.resolve("values/" + entry.sequence()));

    assertThat(second.valueOf(entry)).isEmpty();
  }

  @Test
  void aDriverMayDieAtAnyByteOfItsLastSegment() throws IOException {
    Path last = segments().get(2);
    byte[] whole = Files.readAllBytes(last);
    for (int length = 0; length < whole.length; length++) {
      Files.write(last, Arrays.copyOf(whole, length));

      assertThat(JournalFiles.read(new Folder("file://" + root, new Configuration(false))))
          .map(JournalEntry::key)
          .containsExactly("setting 0", "setting 1");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void aDamagedSegmentIsRefusedBecauseItMayHaveNamedAWrite(int index) throws IOException {
    Path segment = segments().get(index);
    flipLastBit(segment);

    assertThatThrownBy(this::newDriver)
        .isInstanceOf(JournalFiles.DamagedException.class)
        .hasMessageContaining(segment.toString());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void soIsAGap(int index) throws IOException {
    Files.delete(segments().get(index));

    assertThatThrownBy(this::newDriver)
        .isInstanceOf(JournalFiles.DamagedException.class)
        .hasMessageContaining("missing");
  }

  @Test
  void aCacheThatWasStoredAfterAWriteDoesNotPutThatWriteInThePast() throws IOException {
    Step cache = Journal.plain(JournalEntry.Kind.CACHE, "cache#1", "job.py:1");
    Journal first = newDriver();
    appendToTheTable(first);
    first.record(cache, Journal.UNPLACED, 5, null);
    first.record(COUNT, Journal.UNPLACED, 5, null);
    first.flush();
    Journal second = newDriver();

    assertThat(second.earlier(cache)).isPresent();
    assertThat(tableShowsTheFuture(second)).isTrue();

    assertThat(second.earlier(COUNT)).isPresent();
    assertThat(tableShowsTheFuture(second)).isFalse();
  }

  @Test
  void norDoesAStepThatOnlyALaterAttemptHad() throws IOException {
    appendToTheTable(newDriver());
    Journal second = newDriver();
    second.record(COUNT, Journal.UNPLACED, 5, null);
    second.flush();
    Journal third = newDriver();

    assertThat(third.earlier(COUNT)).isPresent();

    assertThat(tableShowsTheFuture(third)).isTrue();
  }

  @Test
  void anEditMayHaveMovedAStepSoAfterOneNoStepPutsAWriteInThePast() throws IOException {
    Journal first = newDriver();
    appendToTheTable(first);
    first.record(COUNT, Journal.UNPLACED, 5, null);
    first.flush();
    program = "edited";
    Journal second = newDriver();

    assertThat(second.earlier(COUNT)).isPresent();

    assertThat(tableShowsTheFuture(second)).isTrue();
  }

  @Test
  void aJobThatRestoresFromAnotherHandsOnItsWrites() throws IOException {
    appendToTheTable(newDriver());
    List<Folder> jobs = new ArrayList<>();
    for (String name : List.of("", "/second", "/third")) {
      jobs.add(new Folder("file://" + root + name, new Configuration()));
    }
    for (int attempt = 0; attempt < 2; attempt++) {
      Journal second = new Journal(jobs.subList(0, 2), jobs.get(1), () -> "");
      second.flush();
      assertThat(second.writes().to(TABLE)).hasSize(1);
    }

    Journal third = new Journal(jobs.subList(1, 3), jobs.get(2), () -> "");
    third.flush();

    assertThat(third.writes().to(TABLE)).singleElement().matches(WriteRecord::isCommitted);
  }

  private static void appendToTheTable(Journal journal) throws IOException {
    WriteIntent intent =
        new WriteIntent(
            "orders",
            TABLE,
            WriteIntent.Medium.VERSIONED,
            WriteIntent.Effect.ADD,
            null,
            "",
            false,
            true,
            "1",
            false,
            List.of());
    Step step = Journal.plain(JournalEntry.Kind.WRITE, "append", "job.py:2");
    WriteRecord write = journal.beginWrite(step, Journal.UNPLACED, intent);
    journal.endWrite(write, new WriteOutcome(TABLE, 0, "2", null), 5, null);
  }

  private static boolean tableShowsTheFuture(Journal journal) {
    return !WriteHistory.isPlain(journal.writes().open(TABLE, "2", false));
  }

  private static void flipLastBit(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    bytes[bytes.length - 1] ^= 1;
    Files.write(file, bytes);
  }
}

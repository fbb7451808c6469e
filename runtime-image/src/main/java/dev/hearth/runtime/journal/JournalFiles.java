package dev.hearth.runtime.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hearth.protocol.Json;
import dev.hearth.runtime.job.Daemons;
import dev.hearth.runtime.job.Text;
import dev.hearth.runtime.store.CheckpointStore;
import dev.hearth.runtime.store.Folder;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The journal in a job's folder. Entries are gathered into segments, which are written in order, so
 * an entry that is stored proves that all before it are.
 */
final class JournalFiles {
  private static final Logger LOG = LoggerFactory.getLogger(JournalFiles.class);
  private static final String SEGMENTS = CheckpointStore.JOURNAL;
  private static final String VALUES = "values";
  private static final int FORMAT = 1;
  private static final Pattern NAME = Pattern.compile("(\\d+)-(\\d+)\\.json");
  private static final Duration GATHER = Duration.ofMillis(500);

  private final Folder folder;
  private final long generation;
  private final List<JournalEntry> waiting = new ArrayList<>();
  private final Map<Long, byte[]> waitingValues = new HashMap<>();
  private final Semaphore work = new Semaphore(0);
  private final Object flushing = new Object();
  private int written;

  record Segment(int format, List<JournalEntry> entries) {}

  /** The journal cannot be trusted to name every write. */
  static final class DamagedException extends IOException {
    private static final long serialVersionUID = 1;

    DamagedException(String message) {
      super(message);
    }
  }

  /**
   * Starts a driver's segments.
   *
   * @param generation higher than that of every earlier driver
   */
  JournalFiles(Folder folder, long generation) {
    this.folder = folder;
    this.generation = generation;
    Daemons.start("journal", this::flushInBackground);
  }

  /** The highest generation that has left a file, whole or not. */
  static long lastGeneration(Folder folder) throws IOException {
    return segments(folder).stream().mapToLong(name -> number(name, 1)).max().orElse(0);
  }

  /** All entries, oldest first. */
  static List<JournalEntry> read(Folder folder) throws IOException {
    List<MatchResult> names = segments(folder);
    List<byte[]> contents;
    try {
      contents = names.parallelStream().map(name -> content(folder, name.group())).toList();
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
    List<JournalEntry> entries = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      MatchResult name = names.get(i);
      boolean isFirst = i == 0 || number(names.get(i - 1), 1) != number(name, 1);
      boolean isLast = i + 1 == names.size() || number(names.get(i + 1), 1) != number(name, 1);
      String file = folder.locationOf(SEGMENTS + "/" + name.group());
      if (number(name, 2) != (isFirst ? 0 : number(names.get(i - 1), 2) + 1)) {
        throw new DamagedException("the file before " + file + " is missing");
      }
      // A driver that died while it wrote a segment had not yet acted on it.
      if (!isLast || !isCutShort(contents.get(i))) {
        Segment segment =
            Json.read(
                unseal(contents.get(i))
                    .orElseThrow(() -> new DamagedException(file + " is damaged")),
                Segment.class);
        if (segment.format() != FORMAT) {
          throw new DamagedException(file + " was written by a later Hearth");
        }
        entries.addAll(segment.entries());
      }
    }
    return entries;
  }

  /** Empty if the file is missing or damaged. */
  static Optional<byte[]> readValue(Folder folder, long sequence) throws IOException {
    try {
      return unseal(folder.read(VALUES + "/" + sequence));
    } catch (FileNotFoundException missing) {
      return Optional.empty();
    }
  }

  /** The entry is stored within a second, or by the next {@link #flush}. */
  synchronized void append(JournalEntry entry, byte @Nullable [] largeValue) {
    waiting.add(entry);
    if (largeValue != null) {
      waitingValues.put(entry.sequence(), largeValue);
    }
    work.release();
  }

  /** Adds the entries of another folder, whose large values stay there. */
  synchronized void appendAll(Collection<JournalEntry> entries) {
    entries.forEach(entry -> append(entry, null));
  }

  void flush() throws IOException {
    synchronized (flushing) {
      List<JournalEntry> entries;
      Map<Long, byte[]> values;
      synchronized (this) {
        entries = List.copyOf(waiting);
        values = Map.copyOf(waitingValues);
      }
      if (entries.isEmpty()) {
        return;
      }
      for (Map.Entry<Long, byte[]> value : values.entrySet()) {
        folder.write(VALUES + "/" + value.getKey(), seal(value.getValue()));
      }
      folder.write(
          String.format(Locale.ROOT, "%s/%05d-%08d.json", SEGMENTS, generation, written),
          seal(Json.write(new Segment(FORMAT, entries))));
      written++;
      synchronized (this) {
        waiting.subList(0, entries.size()).clear();
        waitingValues.keySet().removeAll(values.keySet());
      }
    }
  }

  private void flushInBackground() {
    do {
      work.acquireUninterruptibly();
      work.drainPermits();
      try {
        flush();
      } catch (IOException | RuntimeException e) {
        LOG.warn("The journal could not be written, and will be tried again: {}", e.toString());
      }
    } while (Daemons.pause(GATHER));
  }

  private static List<MatchResult> segments(Folder folder) throws IOException {
    return folder.list(SEGMENTS).keySet().stream()
        .sorted()
        .map(NAME::matcher)
        .filter(Matcher::matches)
        .map(Matcher::toMatchResult)
        .toList();
  }

  private static long number(MatchResult name, int group) {
    return Long.parseLong(name.group(group));
  }

  private static byte[] content(Folder folder, String name) {
    try {
      return folder.read(SEGMENTS + "/" + name);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static byte[] header(byte[] body) {
    MessageDigest digest = Text.sha256();
    digest.update(body);
    return String.format(Locale.ROOT, "%010d %s\n", body.length, Text.hex(digest)).getBytes(UTF_8);
  }

  private static int headerLength() {
    return header(new byte[0]).length;
  }

  private static byte[] seal(byte[] body) {
    return ByteBuffer.allocate(headerLength() + body.length).put(header(body)).put(body).array();
  }

  private static Optional<byte[]> unseal(byte[] file) {
    return Optional.of(Arrays.copyOfRange(file, Math.min(headerLength(), file.length), file.length))
        .filter(body -> Arrays.equals(seal(body), file));
  }

  private static boolean isCutShort(byte[] file) {
    if (file.length < headerLength()) {
      return true;
    }
    String length = new String(file, 0, 10, UTF_8);
    return length.matches("\\d+") && file.length - headerLength() < Long.parseLong(length);
  }
}

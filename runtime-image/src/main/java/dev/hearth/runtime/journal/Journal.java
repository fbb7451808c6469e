package dev.hearth.runtime.journal;

import static java.util.Objects.requireNonNull;

import dev.hearth.runtime.job.Text;
import dev.hearth.runtime.store.Folder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What earlier attempts recorded, and where this one records what it does. */
public final class Journal {
  /** The position of a step that no earlier attempt is known to have reached. */
  public static final long UNPLACED = Long.MAX_VALUE;

  /** A result above this size is not recorded. */
  public static final int MAX_VALUE_BYTES = 4 << 20;

  private static final int MAX_INLINE_BYTES = 16 << 10;
  private static final long MAX_TOTAL_BYTES = 1L << 30;
  private static final long MAX_TOTAL_INLINE_BYTES = 32 << 20;
  private static final int MAX_ENTRIES = 100_000;
  private static final int GENERATION_SHIFT = 32;

  private final JournalFiles files;
  private final WriteHistory writes;
  private final Map<String, JournalEntry> earlier = new HashMap<>();
  private final Map<Long, Folder> valueFolders = new HashMap<>();
  private final Map<String, Integer> occurrences = new HashMap<>();
  private final Map<String, Long> settings = new HashMap<>();
  private final long lastPosition;
  private final boolean resumed;
  private long sequence;
  private long bytes;
  private int entries;

  /**
   * Reads the journals of some folders, the oldest first.
   *
   * @param own where this attempt writes
   * @param program gives a digest of all this attempt's code, arguments and settings
   */
  public Journal(List<Folder> predecessors, Folder own, Supplier<String> program)
      throws IOException {
    Map<String, JournalEntry> distinct = new LinkedHashMap<>();
    Map<String, JournalEntry> adopted = new LinkedHashMap<>();
    long generation = JournalFiles.lastGeneration(own);
    for (Folder folder : predecessors) {
      for (JournalEntry entry : JournalFiles.read(folder)) {
        String id = entry.sequence() + entry.key();
        distinct.putIfAbsent(id, entry);
        adopted.compute(id, (key, known) -> folder.equals(own) ? null : entry);
        generation = Math.max(generation, generationOf(entry.sequence()));
        if (entry.hasValueFile()) {
          valueFolders.putIfAbsent(entry.sequence(), folder);
        }
      }
    }
    List<JournalEntry> all = List.copyOf(distinct.values());
    all.forEach(entry -> earlier.put(entry.kind() + entry.key(), entry));
    lastPosition =
        all.stream()
            .filter(
                entry ->
                    entry.kind() == JournalEntry.Kind.ACTION
                        || entry.kind() == JournalEntry.Kind.WRITE)
            .mapToLong(JournalEntry::position)
            .max()
            .orElse(0);
    resumed = !all.isEmpty();
    entries = all.size();
    writes = new WriteHistory(all, program);
    sequence = (generation + 1) << GENERATION_SHIFT;
    files = new JournalFiles(own, generation + 1);
    // A job that restores from this one must know the writes that this one skipped.
    files.appendAll(adopted.values());
  }

  static long generationOf(long sequence) {
    return sequence >> GENERATION_SHIFT;
  }

  /** Whether an exception says that the journal is there, and cannot be trusted. */
  public static boolean isDamage(IOException problem) {
    return problem instanceof JournalFiles.DamagedException;
  }

  public WriteHistory writes() {
    return writes;
  }

  /** Whether an earlier attempt left anything. */
  public boolean isResumed() {
    return resumed;
  }

  /** Whether the earlier attempts came no further than this position. */
  public boolean endsAt(long position) {
    return position >= lastPosition;
  }

  /** Whether this attempt has come as far as the earlier ones did. */
  public boolean isAtEnd() {
    return endsAt(writes.frontier());
  }

  /** The value that the first attempt had under this name. */
  public synchronized long setting(String name, long ifFirst) {
    return settings.computeIfAbsent(
        name,
        unused -> {
          JournalEntry first = earlier.get(JournalEntry.Kind.SETTING + name);
          long value =
              first == null ? ifFirst : ByteBuffer.wrap(requireNonNull(first.value())).getLong();
          byte[] stored = ByteBuffer.allocate(Long.BYTES).putLong(value).array();
          append(plain(JournalEntry.Kind.SETTING, name, ""), UNPLACED, 0, stored, null, null);
          return value;
        });
  }

  /** The position of the last entry before any attempt first called this with this name. */
  public synchronized long firstReached(String name) {
    return setting("reached " + name, sequence);
  }

  /** Random, and the same in every attempt for the nth call with this purpose. */
  public long seed(String purpose) {
    String root = Long.toString(setting("seed", UUID.randomUUID().getLeastSignificantBits()));
    String digest = Text.digest(List.of(root, nextKey("seed " + purpose)));
    return Long.parseUnsignedLong(digest.substring(0, 16), 16);
  }

  /** A job that does the same thing twice may be polling something, so each time is its own. */
  public synchronized String nextKey(String computation) {
    return computation + "#" + occurrences.merge(computation, 1, Integer::sum);
  }

  /** A step that reads nothing, and that is the same in any program. */
  public static Step plain(JournalEntry.Kind kind, String key, String callSite) {
    return new Step(
        kind, key, key, callSite, "", Basis.NONE, List.of(), List.of(), Step.Traits.PLAIN);
  }

  /**
   * The latest entry for this step. Finding one shows how far the program has come, except for a
   * cache, which is looked up at its first use and may have been stored much later.
   */
  public Optional<JournalEntry> earlier(Step step) {
    Optional<JournalEntry> entry = Optional.ofNullable(earlier.get(step.kind() + step.key()));
    if (step.kind() != JournalEntry.Kind.CACHE) {
      entry.ifPresent(found -> writes.pass(found.position()));
    }
    return entry;
  }

  /** Whether an earlier attempt had a step of this kind on this line. */
  public boolean knowsLineOf(Step step) {
    return earlier.values().stream()
        .anyMatch(entry -> entry.kind() == step.kind() && entry.callSite().equals(step.callSite()));
  }

  /** Why the step may come out otherwise than this entry says; empty if the entry stands for it. */
  public Optional<String> difference(Step step, JournalEntry entry) {
    Optional<String> change = step.changeSince(entry);
    if (change.isPresent()) {
      return change;
    } else if (!writes.sameInputs(step, entry)) {
      return Optional.of("its input has changed");
    }
    writes.noteReuse(step, entry);
    // What led to a write that stays must stay too, whatever it would give today.
    return Optional.ofNullable(step.traits().unverifiable()).filter(why -> !writes.follow(entry));
  }

  /** Empty if the entry has none, or its file cannot be read. */
  public Optional<byte[]> valueOf(JournalEntry entry) {
    Folder folder = valueFolders.get(entry.sequence());
    try {
      return folder == null
          ? Optional.ofNullable(entry.value())
          : JournalFiles.readValue(folder, entry.sequence());
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read the recorded result of " + entry.callSite(), e);
    }
  }

  /**
   * Records a step that is no write. Past the journal's limits, an action or a listing is left out
   * and a later attempt does it again.
   */
  public synchronized void record(Step step, long position, long millis, byte @Nullable [] value) {
    boolean optional =
        step.kind() == JournalEntry.Kind.ACTION || step.kind() == JournalEntry.Kind.LISTING;
    if (!optional || entries < MAX_ENTRIES) {
      append(
          step, position, millis, optional && bytes > MAX_TOTAL_BYTES ? null : value, null, null);
    }
  }

  /** Returns once the intent is stored. */
  public WriteRecord beginWrite(Step step, long position, WriteIntent intent) throws IOException {
    WriteRecord write = writes.add(append(step, position, 0, null, intent, null));
    flush();
    return write;
  }

  /**
   * Records the end of a write.
   *
   * @param outcome null if it failed, and is known to have changed nothing
   */
  public void endWrite(
      WriteRecord write, @Nullable WriteOutcome outcome, long millis, byte @Nullable [] result)
      throws IOException {
    Step step = plain(JournalEntry.Kind.END, Long.toString(write.sequence()), write.callSite());
    writes.end(write, append(step, UNPLACED, millis, result, null, outcome));
    flush();
  }

  public void flush() throws IOException {
    files.flush();
  }

  private synchronized JournalEntry append(
      Step step,
      long position,
      long millis,
      byte @Nullable [] value,
      @Nullable WriteIntent intent,
      @Nullable WriteOutcome outcome) {
    int length = value == null ? 0 : value.length;
    // A later driver holds every inline value in its memory.
    boolean large = length > (bytes < MAX_TOTAL_INLINE_BYTES ? MAX_INLINE_BYTES : Long.BYTES);
    sequence++;
    entries++;
    bytes += length;
    JournalEntry entry =
        new JournalEntry(
            step.kind(),
            sequence,
            Math.min(position, sequence),
            step.key(),
            step.callSite(),
            step.program(),
            step.basis(),
            step.inputs(),
            step.origins(),
            millis,
            large ? null : value,
            large,
            intent,
            outcome);
    files.append(entry, large ? value : null);
    return entry;
  }
}

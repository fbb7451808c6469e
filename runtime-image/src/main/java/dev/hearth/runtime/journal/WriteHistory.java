package dev.hearth.runtime.journal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The writes of all attempts. A later attempt runs the program from its start, but finds its inputs
 * and outputs as the last one left them. This class knows which of that is still the future.
 */
public final class WriteHistory {
  private final List<WriteRecord> all = new CopyOnWriteArrayList<>();

  /** Actions whose results were not recorded, and which every attempt therefore runs. */
  private final List<JournalEntry> unrecorded = new ArrayList<>();

  /** The furthest position of an earlier attempt that this one is known to have come to. */
  private final AtomicLong frontier = new AtomicLong();

  /**
   * The same for one thread, by the generation that gave the position. Another thread's progress
   * says nothing of what this one has left out. Neither does a step that a later generation added:
   * it has a higher position than all earlier steps, wherever it stands in the program.
   */
  @SuppressWarnings("ThreadLocalUsage") // There is one history in a JVM.
  private final ThreadLocal<Map<Long, Long>> threadFrontiers =
      new InheritableThreadLocal<>() {
        @Override
        protected Map<Long, Long> initialValue() {
          return new HashMap<>();
        }

        @Override
        protected Map<Long, Long> childValue(Map<Long, Long> parents) {
          return new HashMap<>(parents);
        }
      };

  final EarlierInputs earlierInputs;
  private final Supplier<String> program;

  WriteHistory(List<JournalEntry> entries, Supplier<String> program) {
    this.program = program;
    Map<String, WriteRecord> bySequence = new LinkedHashMap<>();
    for (JournalEntry entry : entries) {
      WriteIntent intent = entry.intent();
      if (intent != null) {
        intent.replaces().stream()
            .flatMap(sequence -> Stream.ofNullable(bySequence.get(sequence.toString())))
            .forEach(WriteHistory::makeVoid);
        bySequence.put(Long.toString(entry.sequence()), new WriteRecord(entry));
      } else if (entry.kind() == JournalEntry.Kind.END) {
        Optional.ofNullable(bySequence.get(entry.key())).ifPresent(write -> end(write, entry));
      } else if (entry.kind() == JournalEntry.Kind.ACTION && !entry.hasValue()) {
        unrecorded.add(entry);
      }
    }
    all.addAll(bySequence.values());
    earlierInputs = new EarlierInputs(entries, List.copyOf(all));
  }

  WriteRecord add(JournalEntry start) {
    WriteRecord write = new WriteRecord(start);
    write.reached = true;
    all.stream()
        .filter(earlier -> write.intent().replaces().contains(earlier.sequence()))
        .forEach(WriteHistory::makeVoid);
    all.add(write);
    return write;
  }

  void end(WriteRecord write, JournalEntry end) {
    if (end.outcome() == null) {
      makeVoid(write);
    } else {
      write.end = end;
    }
  }

  private static void makeVoid(WriteRecord write) {
    write.isVoid = true;
    write.reached = true;
  }

  void pass(long position) {
    frontier.accumulateAndGet(position, Math::max);
    threadFrontiers.get().merge(Journal.generationOf(position), position, Math::max);
  }

  long frontier() {
    return frontier.get();
  }

  boolean hasPassed(WriteRecord write) {
    return (hasPassed(write.position()) || hasPassed(write.sequence())) && !mayHaveMoved(write);
  }

  /** An edit may move a step past a write, so positions do not say that the write is behind it. */
  boolean mayHaveMoved(WriteRecord write) {
    return !write.reached && write.isCommitted() && !write.start.program().equals(program.get());
  }

  /** This attempt has come to a step, and has found its inputs as they are now. */
  public void saw(Step step) {
    earlierInputs.saw(step);
  }

  /**
   * An entry is to stand for a step. If it shows a write that this attempt comes to only later, the
   * job must stop there.
   */
  void noteReuse(Step step, JournalEntry entry) {
    for (Source source : step.sources()) {
      // A cache may have been stored long after it was filled.
      if (entry.kind() != JournalEntry.Kind.CACHE || entry.inputs().contains(source.input())) {
        source.shows.stream()
            .filter(write -> write.position() < entry.position() && mayHaveMoved(write))
            .forEach(write -> write.readEarlyAt = step.callSite());
      }
    }
  }

  private boolean hasPassed(long position) {
    return position < threadFrontiers.get().getOrDefault(Journal.generationOf(position), 0L);
  }

  /** Whether any attempt has begun to write there. */
  public boolean touches(Source source) {
    return ever(source.locations).findAny().isPresent();
  }

  /** Every write to these locations, the oldest first, with those that no longer count. */
  Stream<WriteRecord> ever(List<String> locations) {
    return all.stream().filter(write -> write.touches(locations));
  }

  /** The writes to these locations that count, the oldest first. */
  public List<WriteRecord> to(List<String> locations) {
    return ever(locations).filter(write -> !write.isVoid).toList();
  }

  /** Earlier attempts' writes that this attempt has not come to. */
  public List<WriteRecord> unreached() {
    return all.stream().filter(write -> !write.reached).toList();
  }

  /**
   * An earlier attempt's write on the same line, between two positions, which this attempt has not
   * come to in its turn.
   */
  public Optional<WriteRecord> leftOutBetween(Step step, long from, long to) {
    return unreached().stream()
        .filter(write -> write.isCommitted() && from < write.position() && write.position() < to)
        .filter(write -> write.callSite().equals(step.callSite()) && !mayHaveMoved(write))
        .findFirst();
  }

  List<WriteRecord> unreached(List<String> locations) {
    return ever(locations).filter(write -> !write.reached).toList();
  }

  /**
   * Whether an action that has to run again reads this write's output before the next replaces it.
   */
  boolean isReadBefore(WriteRecord write, WriteRecord next) {
    return unrecorded.stream()
        .anyMatch(
            action ->
                action.position() > write.position()
                    && action.position() < next.position()
                    && action.reads(write.locations()));
  }

  /** Whether a write came after this entry that cannot be taken back. */
  boolean follow(JournalEntry entry) {
    return all.stream()
        .filter(write -> !write.isVoid && write.position() > entry.position())
        .anyMatch(
            write ->
                write.isCommitted()
                    || (!write.intent().onlyAddsFiles() && entry.reads(write.locations())));
  }

  /** A source that always shows its present state: a table, or the files of an RDD. */
  public Source open(List<String> locations, String version, boolean fresh) {
    List<WriteRecord> shows =
        unreached(locations).stream()
            .filter(write -> write.isCommitted() ? !hasPassed(write) : mayShow(write, version))
            .filter(write -> !changesNoRow(write))
            .toList();
    return new Source(locations, version, shows, false, fresh);
  }

  static boolean changesNoRow(WriteRecord write) {
    return write.intent().medium() == WriteIntent.Medium.CATALOG && !write.intent().clears();
  }

  private static boolean mayShow(WriteRecord interrupted, String version) {
    return !interrupted.intent().onlyAddsFiles() && !version.equals(interrupted.intent().version());
  }

  /** Whether the step reads what it read when this entry was made. */
  boolean sameInputs(Step step, JournalEntry entry) {
    return ids(step.inputs()).equals(ids(entry.inputs()))
        && step.sources().stream().allMatch(source -> isAsSeen(source, step, entry));
  }

  private static Set<String> ids(List<JournalEntry.Input> inputs) {
    return inputs.stream().map(JournalEntry.Input::id).collect(Collectors.toSet());
  }

  private boolean isAsSeen(Source source, Step step, JournalEntry entry) {
    boolean unknown = source.input().version().equals(Source.UNKNOWN);
    if (!unknown
        && entry.inputs().stream()
            .anyMatch(
                seen ->
                    seen.id().equals(source.input().id())
                        && seen.version().equals(source.input().version()))) {
      return true;
    }
    List<WriteRecord> rewrites =
        to(source.locations).stream()
            .filter(write -> write.reached && write.sequence() > entry.sequence())
            .filter(write -> !changesNoRow(write))
            .toList();
    if (!rewrites.isEmpty()) {
      // The same rows in new files may come in another order.
      return rewrites.stream().allMatch(write -> write.intent().repeats())
          && !step.traits().byPosition();
    }
    // An input that the job itself has since changed counts as it was.
    return unknown
        || source.shows.stream()
            .anyMatch(write -> write.reached || write.position() >= entry.position());
  }

  /**
   * A step is about to read this source. Gives the write that has taken away what it should see.
   *
   * @param position the step's, if an earlier attempt came to it
   */
  public Optional<WriteRecord> beforeReading(Source source, long position, String callSite) {
    for (WriteRecord write : source.shows) {
      if (source.overwritten || write.reached || position <= write.position()) {
        return Optional.of(write);
      } else if (position == Journal.UNPLACED || mayHaveMoved(write)) {
        if (!write.isCommitted()) {
          return Optional.of(write);
        }
        // The program may have left that write out, because it saw that the output exists.
        write.readEarlyAt = callSite;
      }
    }
    return Optional.empty();
  }

  /** Whether reading this source now is certain to give what the program expects. */
  public static boolean isPlain(Source source) {
    return source.shows.isEmpty();
  }
}

package dev.hearth.runtime.journal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Tells whether this attempt has found again all that an earlier write was made from. Only then is
 * that write known not to be the only copy of some rows.
 */
final class EarlierInputs {
  private final List<JournalEntry> stored;
  private final List<WriteRecord> writes;
  private final Set<Object> found = ConcurrentHashMap.newKeySet();

  EarlierInputs(List<JournalEntry> entries, List<WriteRecord> writes) {
    this.stored =
        entries.stream()
            .filter(
                entry ->
                    entry.kind() == JournalEntry.Kind.CACHE
                        || entry.kind() == JournalEntry.Kind.CHECKPOINT)
            .toList();
    this.writes = writes;
  }

  void saw(Step step) {
    if (!writes.isEmpty()) {
      step.inputs().stream()
          .filter(input -> !input.version().equals(Source.UNKNOWN))
          .forEach(found::add);
      step.origins().stream().filter(origin -> !origin.equals(Source.UNKNOWN)).forEach(found::add);
    }
  }

  /** It follows the job's own outputs back to what came from outside. */
  boolean areFoundAgainFor(WriteRecord write) {
    Set<Long> seen = new HashSet<>();
    Deque<JournalEntry> todo = new ArrayDeque<>(List.of(write.start));
    while (!todo.isEmpty()) {
      JournalEntry entry = todo.remove();
      if (!seen.add(entry.sequence())) {
        continue;
      } else if (!found.containsAll(entry.origins())) {
        return false;
      }
      for (JournalEntry.Input input : entry.inputs()) {
        if (!found.contains(input)) {
          List<JournalEntry> makers = makersOf(input, entry);
          if (makers.isEmpty()) {
            return false;
          }
          todo.addAll(makers);
        }
      }
    }
    return true;
  }

  /** The steps that may have made an input. Empty unless the job made all of it. */
  private List<JournalEntry> makersOf(JournalEntry.Input input, JournalEntry reader) {
    if (input.locations().contains(Locations.STORED)) {
      return stored.stream().filter(entry -> entry.sequence() < reader.sequence()).toList();
    }
    List<WriteRecord> before =
        writes.stream()
            .filter(write -> write.isCommitted() && write.sequence() < reader.sequence())
            .filter(write -> write.touches(input.locations()))
            .toList();
    boolean isOwn =
        input.locations().stream()
            .allMatch(
                location ->
                    before.stream()
                        .filter(write -> write.intent().clears() || !write.intent().existed())
                        .anyMatch(write -> Locations.holds(write.locations(), List.of(location))));
    return isOwn ? before.stream().map(write -> write.start).toList() : List.of();
  }
}

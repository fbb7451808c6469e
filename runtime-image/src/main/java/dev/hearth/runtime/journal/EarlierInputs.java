package dev.hearth.runtime.journal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * What earlier attempts read from outside the job, and whether this one has found the same. Only
 * then is an earlier output known to be no only copy of anything.
 */
final class EarlierInputs {
  private final List<Reading> readings = new ArrayList<>();
  private final Map<JournalEntry.Input, Boolean> foundAgain = new ConcurrentHashMap<>();

  private record Reading(JournalEntry.Input input, long position, long sequence) {}

  EarlierInputs(List<JournalEntry> entries, List<WriteRecord> writes) {
    for (JournalEntry entry : entries) {
      for (JournalEntry.Input input : entry.inputs()) {
        if (!input.locations().contains(Locations.STORED) && !isOutput(input, entry, writes)) {
          readings.add(new Reading(input, entry.position(), entry.sequence()));
          foundAgain.put(input, false);
        }
      }
    }
  }

  /** Whether the job itself had made all that lay there. */
  private static boolean isOutput(
      JournalEntry.Input input, JournalEntry reader, List<WriteRecord> writes) {
    return !input.locations().isEmpty()
        && input.locations().stream()
            .allMatch(
                location ->
                    writes.stream()
                        .filter(
                            write -> write.sequence() < reader.sequence() && write.isCommitted())
                        .filter(write -> write.intent().clears() || !write.intent().existed())
                        .anyMatch(write -> Locations.holds(write.locations(), List.of(location))));
  }

  void saw(JournalEntry.Input input) {
    if (!input.version().equals(Source.UNKNOWN)) {
      foundAgain.replace(input, true);
    }
  }

  /** Whether all that was read up to this write has been found as it was. */
  boolean areUnchangedUpTo(WriteRecord write) {
    long generation = Journal.generationOf(write.sequence());
    return readings.stream()
        .filter(
            reading ->
                reading.position() <= write.position()
                    || (Journal.generationOf(reading.sequence()) == generation
                        && reading.sequence() <= write.sequence()))
        .allMatch(reading -> foundAgain.getOrDefault(reading.input(), false));
  }
}

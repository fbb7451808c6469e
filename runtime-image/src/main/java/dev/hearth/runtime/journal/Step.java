package dev.hearth.runtime.journal;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Something that the program asks of Spark, in the terms that compare it between attempts.
 *
 * @param computation a digest of its plan or lineage, with the values that they captured
 * @param key the computation, and how many equal ones this attempt has seen
 * @param program a digest of all the job's code, arguments and settings
 * @param basis those parts of them that it depends on
 * @param origins digests of the rows that the driver gave it, and {@link Source#UNKNOWN} if it has
 *     any that Hearth cannot check
 */
public record Step(
    JournalEntry.Kind kind,
    String computation,
    String key,
    String callSite,
    String program,
    Basis basis,
    List<Source> sources,
    List<String> origins,
    Traits traits) {

  /**
   * What decides when a step may be taken from an earlier attempt.
   *
   * @param exact whether the same input gives the same rows every time
   * @param byPosition whether its values follow the order or the partitioning of its input
   * @param unverifiable why Hearth cannot tell that it would come out the same, if it cannot
   */
  public record Traits(boolean exact, boolean byPosition, @Nullable String unverifiable) {
    static final Traits PLAIN = new Traits(true, false, null);
  }

  /** How the code or the settings behind this step differ from those behind an entry. */
  Optional<String> changeSince(JournalEntry entry) {
    return program.equals(entry.program()) ? Optional.empty() : basis.changeSince(entry.basis());
  }

  public List<JournalEntry.Input> inputs() {
    return sources.stream()
        .map(Source::input)
        .distinct()
        .sorted(Comparator.comparing(input -> input.id() + input.version()))
        .toList();
  }
}

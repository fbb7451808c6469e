package dev.hearth.runtime.journal;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One thing that an attempt did.
 *
 * @param sequence rises with time, over all attempts
 * @param position its place in the program: the sequence of the first entry for the same step
 * @param value its result, unless there is none or that has a file of its own
 * @param hasValueFile whether it has
 */
@SuppressWarnings("ArrayRecordComponent") // Entries are never compared.
public record JournalEntry(
    Kind kind,
    long sequence,
    long position,
    String key,
    String callSite,
    String program,
    Basis basis,
    List<Input> inputs,
    List<String> origins,
    long millis,
    byte @Nullable [] value,
    boolean hasValueFile,
    @Nullable WriteIntent intent,
    @Nullable WriteOutcome outcome) {

  public JournalEntry {
    basis = requireNonNullElse(basis, Basis.NONE);
  }

  /** What an entry stands for. */
  public enum Kind {
    /** A value that the first attempt chose for all, such as the root of its seeds. */
    SETTING,
    LISTING,
    SCHEMA,
    ACTION,
    CHECKPOINT,
    CACHE,
    /** A database, a view or a function was created or dropped. */
    DEFINITION,
    /** A write is about to begin. */
    WRITE,
    /** The write whose sequence is the key has ended. Without an outcome, it changed nothing. */
    END
  }

  /**
   * A source, as the step saw it.
   *
   * @param id a digest of all its locations
   * @param locations the first few of them
   */
  public record Input(String id, String version, List<String> locations) {}

  public boolean hasValue() {
    return value != null || hasValueFile;
  }

  boolean reads(List<String> locations) {
    return inputs.stream().anyMatch(input -> Locations.overlap(input.locations(), locations));
  }
}

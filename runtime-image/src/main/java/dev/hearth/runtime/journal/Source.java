package dev.hearth.runtime.journal;

import dev.hearth.runtime.job.Text;
import java.util.List;

/** Something that a step reads, as it was when the job opened it. */
public final class Source {
  /** The version of what Hearth cannot compare with an earlier state, such as a JDBC table. */
  public static final String UNKNOWN = "";

  private static final int RECORDED_LOCATIONS = 8;

  final List<String> locations;

  /** Earlier attempts' writes whose effect it shows, though this attempt had not come to them. */
  final List<WriteRecord> shows;

  /** Whether it is certain that the program expects what was there before those writes. */
  final boolean overwritten;

  private final JournalEntry.Input input;
  private final boolean fresh;

  Source(
      List<String> locations,
      String version,
      List<WriteRecord> shows,
      boolean overwritten,
      boolean fresh) {
    this.locations = locations;
    this.shows = shows;
    this.overwritten = overwritten;
    this.fresh = fresh;
    this.input =
        new JournalEntry.Input(
            Text.digest(locations.stream().sorted().toList()),
            version,
            locations.stream().limit(RECORDED_LOCATIONS).toList());
  }

  /** For a job that keeps no record of writes. */
  public static Source of(List<String> locations, String version, boolean fresh) {
    return new Source(locations, version, List.of(), false, fresh);
  }

  /** One writing of a checkpoint or of a cache. */
  public static Source stored(String id) {
    return new Source(List.of(Locations.STORED), id, List.of(), false, false);
  }

  public JournalEntry.Input input() {
    return input;
  }

  public boolean isIn(List<String> others) {
    return Locations.overlap(locations, others);
  }

  public boolean isOutside() {
    return !locations.contains(Locations.STORED);
  }

  /** Whether it was written while this attempt ran, so that the job may also delete it. */
  public boolean isFresh() {
    return fresh;
  }
}

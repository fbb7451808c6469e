package dev.hearth.runtime.spark.journal;

import dev.hearth.runtime.journal.FileVersions;
import dev.hearth.runtime.journal.Source;
import java.time.Instant;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;

/** Inputs as any job finds them now. */
record PresentInputs(long driverStarted) implements InputVersions {
  /** Reproducible images give every file one time, near 1970 or 1980, whatever it holds. */
  private static final long FIRST_REAL_TIME = Instant.parse("1990-01-01T00:00:00Z").toEpochMilli();

  @Override
  public Source ofFiles(List<String> roots, List<FileStatus> files, Configuration settings) {
    boolean byContent =
        files.stream().anyMatch(file -> file.getModificationTime() < FIRST_REAL_TIME);
    FileVersions versions =
        new FileVersions(byContent ? 0 : Long.MAX_VALUE, driverStarted, () -> settings);
    return Source.of(roots, versions.of(files), versions.anyFresh(files));
  }

  @Override
  public Source ofTable(List<String> locations, String version) {
    return Source.of(locations, version, false);
  }
}

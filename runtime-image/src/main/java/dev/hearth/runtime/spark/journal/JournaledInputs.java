package dev.hearth.runtime.spark.journal;

import dev.hearth.runtime.journal.FileVersions;
import dev.hearth.runtime.journal.Source;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.datasources.FileIndex;

/** Inputs as the journal knows them, with the writes of earlier attempts that they show. */
record JournaledInputs(Attempt attempt, Listings listings) implements InputVersions {
  @Override
  public void beforeReading(SparkSession session) {
    if (listings.hidFiles.getAndSet(false)) {
      session.sessionState().catalog().invalidateAllCachedTables();
    }
  }

  @Override
  public Optional<Source> listed(FileIndex index) {
    return listings.sourceOf(index);
  }

  @Override
  public Source ofFiles(List<String> roots, List<FileStatus> files, Configuration settings) {
    FileVersions versions = attempt.versions(() -> settings);
    return attempt.journal().writes().open(roots, versions.of(files), versions.anyFresh(files));
  }

  @Override
  public Source ofTable(List<String> locations, String version) {
    return attempt.journal().writes().open(locations, version, false);
  }
}

package dev.hearth.runtime.spark.journal;

import dev.hearth.runtime.journal.Source;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.datasources.FileIndex;

/** Says in which version a plan finds its inputs. */
interface InputVersions {
  /** A table of this session is about to be looked at. */
  default void beforeReading(SparkSession session) {}

  /** The files of an index as Spark listed them, if that was watched. */
  default Optional<Source> listed(FileIndex index) {
    return Optional.empty();
  }

  Source ofFiles(List<String> roots, List<FileStatus> files, Configuration settings);

  Source ofTable(List<String> locations, String version);
}

package dev.hearth.runtime.spark.fingerprint;

import dev.hearth.runtime.spark.ScalaCollections;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.EtagSource;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.lib.input.CombineFileSplit;
import org.apache.spark.Partition;
import org.apache.spark.rdd.HadoopPartition;
import org.apache.spark.rdd.NewHadoopPartition;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.PartitionDirectory;

/** Names the versions of the files that a computation reads: path, length, time and ETag. */
public final class InputFiles {
  private final long driverStarted;
  private final Map<Path, String> versions = new HashMap<>();

  InputFiles(long driverStarted) {
    this.driverStarted = driverStarted;
  }

  /** As Spark listed them when the Dataset was made, which is what it will read. */
  public static List<String> of(HadoopFsRelation relation) {
    // A table format's rows can change while its files stay, as with Delta's deletion vectors.
    Class<?> index = relation.location().getClass();
    if (!index.getName().startsWith("org.apache.spark.sql.execution.")) {
      throw LineageDigest.uncheckable("a " + index.getSimpleName());
    }
    List<String> files = new ArrayList<>();
    for (PartitionDirectory folder :
        ScalaCollections.toList(
            relation
                .location()
                .listFiles(ScalaCollections.toSeq(List.of()), ScalaCollections.toSeq(List.of())))) {
      ScalaCollections.toList(folder.files())
          .forEach(file -> files.add(version(file.fileStatus()) + " " + folder.values()));
    }
    Collections.sort(files);
    return files;
  }

  /** The paths that the job named. */
  public static List<String> roots(HadoopFsRelation relation) {
    return ScalaCollections.toList(relation.location().rootPaths()).stream()
        .map(Path::toString)
        .toList();
  }

  List<String> of(Partition partition, Configuration settings) {
    Object split =
        partition instanceof HadoopPartition old
            ? old.inputSplit().value()
            : ((NewHadoopPartition) partition).serializableHadoopSplit().value();
    List<Path> paths;
    if (split instanceof org.apache.hadoop.mapreduce.lib.input.FileSplit file) {
      paths = List.of(file.getPath());
    } else if (split instanceof org.apache.hadoop.mapred.FileSplit file) {
      paths = List.of(file.getPath());
    } else if (split instanceof CombineFileSplit files) {
      paths = List.of(files.getPaths());
    } else {
      throw LineageDigest.uncheckable(split.getClass().getSimpleName());
    }
    return Stream.concat(
            Stream.of(split.toString()),
            paths.stream().map(path -> versions.computeIfAbsent(path, p -> lookUp(p, settings))))
        .toList();
  }

  private String lookUp(Path path, Configuration settings) {
    try {
      FileStatus file = path.getFileSystem(settings).getFileStatus(path);
      if (file.getModificationTime() > driverStarted) {
        // A cache or a shuffle may hold what the file said before.
        throw new NotReusableException("its input " + path + " was written while the job ran");
      }
      return version(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String version(FileStatus file) {
    return file.getPath()
        + " "
        + file.getLen()
        + " "
        + file.getModificationTime()
        + " "
        + (file instanceof EtagSource tagged ? tagged.getEtag() : "");
  }
}

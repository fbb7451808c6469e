package dev.hearth.runtime.spark.journal;

import dev.hearth.runtime.job.Text;
import dev.hearth.runtime.journal.Basis;
import dev.hearth.runtime.journal.Locations;
import dev.hearth.runtime.journal.Source;
import dev.hearth.runtime.spark.ScalaCollections;
import dev.hearth.runtime.spark.fingerprint.InputFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.spark.Partition;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.catalog.CatalogTable;
import org.apache.spark.sql.catalyst.catalog.HiveTableRelation;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.connector.catalog.CatalogPlugin;
import org.apache.spark.sql.connector.catalog.Identifier;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.execution.datasources.CatalogFileIndex;
import org.apache.spark.sql.execution.datasources.FileIndex;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.apache.spark.sql.execution.datasources.PartitionDirectory;
import org.apache.spark.sql.execution.datasources.jdbc.JDBCRelation;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.Option;

/** Says what a plan's leaves and an RDD's files are, and in which version. */
record Tables(InputVersions versions) {
  /** Listing every partition of a larger table would cost more than most queries of it do. */
  private static final int MAX_PARTITIONS = 1000;

  static String uncheckable(String source) {
    return "it reads " + source + ", and Hearth cannot tell whether that has changed";
  }

  /** What stands for a catalog's object in a digest; null for any other value. */
  static @Nullable Object nameOf(Object value) {
    if (value instanceof CatalogTable table) {
      return new Object[] {
        table.identifier().table(),
        table.schema(),
        table.provider(),
        table.partitionColumnNames(),
        table.bucketSpec()
      };
    } else if (value instanceof Table table) {
      return table.name();
    } else if (value instanceof CatalogPlugin catalog) {
      return catalog.name();
    } else if (value instanceof Identifier name) {
      return name.toString();
    } else if (value instanceof FileIndex index) {
      return roots(index).toString();
    }
    return value instanceof BaseRelation ? value.getClass().getName() : null;
  }

  Provenance read(LogicalPlan leaf, SparkSession session) {
    versions.beforeReading(session);
    Provenance found = new Provenance();
    List<String> shape = new ArrayList<>(List.of(leaf.nodeName()));
    if (leaf instanceof LogicalRelation table
        && table.relation() instanceof HadoopFsRelation files) {
      // All but the columns, which the plan's digest numbers.
      Arrays.stream(InputFiles.shapeOf(files, table))
          .limit(4)
          .forEach(
              part -> shape.add(part instanceof StructType type ? type.json() : part.toString()));
      found.calls(files.fileFormat().getClass());
      addFiles(files.location(), session, found);
    } else if (leaf instanceof LogicalRelation table
        && table.relation() instanceof JDBCRelation jdbc) {
      String name = jdbc.jdbcOptions().tableOrQuery();
      shape.add(name.replaceFirst("SPARK_GEN_SUBQ_\\d+", ""));
      shape.add(Arrays.toString(jdbc.parts()));
      ScalaCollections.toMap(jdbc.jdbcOptions().parameters()).entrySet().stream()
          .filter(option -> !option.getKey().matches("(?i)url|.*(password|secret|token|key).*"))
          .map(Object::toString)
          .sorted()
          .forEach(shape::add);
      addUnknown(List.of(Locations.ofJdbc(jdbc.jdbcOptions().url(), name)), "a JDBC table", found);
    } else if (leaf instanceof LogicalRelation table) {
      shape.add(table.relation().getClass().getName());
      found.readsUnknown("a " + table.relation().getClass().getSimpleName());
    } else if (leaf instanceof DataSourceV2Relation relation) {
      shape.add(relation.table().name());
      shape.add(new TreeMap<>(relation.options()).toString());
      Snapshot.of(relation.table())
          .ifPresentOrElse(
              snapshot -> add(snapshot, found),
              () -> {
                addUnknown(locationsOf(leaf, session), relation.table().name(), found);
                found.readsUnknown(relation.table().name());
              });
    } else if (leaf instanceof HiveTableRelation hive) {
      found.restsOn.add(Basis.Part.JARS);
      addUnknown(
          locationsOf(leaf, session), "the Hive table " + hive.tableMeta().identifier(), found);
    } else if (leaf.nodeName().startsWith("Resolved")) {
      // It names what a command changes, which the command's target says too.
      shape.set(0, "");
    } else {
      found.readsUnknown("a " + leaf.nodeName());
    }
    found.sources.forEach(source -> shape.add(source.input().id()));
    found.computation = Text.digest(shape);
    return found;
  }

  private static List<String> locationsOf(LogicalPlan leaf, SparkSession session) {
    return Targets.of(leaf, session).map(Target::locations).orElse(List.of());
  }

  private void addFiles(FileIndex index, SparkSession session, Provenance found) {
    Optional<Source> listed = versions.listed(index);
    Optional<Snapshot> snapshot = Snapshot.of(index);
    if (listed.isPresent()) {
      found.reads(listed.get());
    } else if (snapshot.isPresent()) {
      add(snapshot.get(), found);
    } else if (!index.getClass().getName().startsWith("org.apache.spark.sql.execution.")) {
      addUnknown(roots(index), "a " + index.getClass().getSimpleName(), found);
      found.calls(index.getClass());
    } else if (index instanceof CatalogFileIndex table
        && partitions(table, session) > MAX_PARTITIONS) {
      addUnknown(roots(index), "a table of over " + MAX_PARTITIONS + " partitions", found);
    } else {
      List<FileStatus> files = new ArrayList<>();
      for (PartitionDirectory folder :
          ScalaCollections.toList(
              index.listFiles(
                  ScalaCollections.toSeq(List.of()), ScalaCollections.toSeq(List.of())))) {
        ScalaCollections.toList(folder.files()).forEach(file -> files.add(file.fileStatus()));
      }
      found.reads(versions.ofFiles(roots(index), files, session.sessionState().newHadoopConf()));
    }
  }

  private static int partitions(CatalogFileIndex index, SparkSession session) {
    return session
        .sessionState()
        .catalog()
        .listPartitionNames(index.table().identifier(), Option.empty())
        .size();
  }

  /** For an RDD that reads through one of Hadoop's input formats. */
  void addFiles(RDD<?> rdd, Configuration settings, Provenance found) {
    Set<Path> paths = new LinkedHashSet<>();
    for (Partition partition : rdd.partitions()) {
      Object split = InputFiles.splitOf(partition);
      InputFiles.pathsOf(split)
          .ifPresentOrElse(
              paths::addAll, () -> found.readsUnknown("a " + split.getClass().getSimpleName()));
    }
    List<FileStatus> files = paths.parallelStream().map(path -> status(path, settings)).toList();
    String named = settings.get("mapreduce.input.fileinputformat.inputdir", "");
    List<String> roots =
        Arrays.stream(org.apache.hadoop.util.StringUtils.split(named))
            .map(root -> root.replaceFirst("/[^/]*[*?\\[{].*", ""))
            .map(
                root ->
                    Locations.of(new Path(org.apache.hadoop.util.StringUtils.unEscapeString(root))))
            .toList();
    Source source = versions.ofFiles(roots, files, settings);
    found.reads(source);
    if (source.isFresh()) {
      // A cache or a shuffle may hold what the files said before.
      found.unshareable = "its input was written while the job ran";
    }
  }

  private static FileStatus status(Path path, Configuration settings) {
    try {
      return path.getFileSystem(settings).getFileStatus(path);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void add(Snapshot snapshot, Provenance found) {
    found.restsOn.add(Basis.Part.JARS);
    found.reads(versions.ofTable(List.of(snapshot.location()), String.valueOf(snapshot.version())));
  }

  private void addUnknown(List<String> locations, String what, Provenance found) {
    found.unverifiable = uncheckable(what);
    found.reads(versions.ofTable(locations, Source.UNKNOWN));
  }

  private static List<String> roots(FileIndex index) {
    return ScalaCollections.toList(index.rootPaths()).stream().map(Locations::of).toList();
  }
}

package dev.hearth.runtime.spark.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hearth.runtime.job.CallSites;
import dev.hearth.runtime.job.ScriptLines;
import dev.hearth.runtime.job.Text;
import dev.hearth.runtime.job.WeakIdentityMap;
import dev.hearth.runtime.journal.Journal;
import dev.hearth.runtime.journal.JournalEntry;
import dev.hearth.runtime.journal.Listing;
import dev.hearth.runtime.journal.Locations;
import dev.hearth.runtime.journal.Source;
import dev.hearth.runtime.journal.Step;
import dev.hearth.runtime.spark.ScalaCollections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.execution.datasources.FileIndex;
import org.apache.spark.sql.execution.datasources.InMemoryFileIndex;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.Function0;
import scala.Tuple2;

/** Sees Spark list a Dataset's files, and shows each listing as it was at that point. */
public final class Listings {
  private final Attempt attempt;
  private final WeakIdentityMap<FileIndex, Known> known = new WeakIdentityMap<>();

  /** Set while a table's relation may be cached with files left out. */
  final AtomicBoolean hidFiles = new AtomicBoolean();

  private record Known(Source source, boolean overwritten, @Nullable String key) {}

  Listings(Attempt attempt) {
    this.attempt = attempt;
  }

  /** Takes out of {@code files} what the program is not to see yet. */
  public void listed(
      InMemoryFileIndex index,
      scala.collection.Iterable<Path> paths,
      scala.collection.mutable.LinkedHashSet<FileStatus> files) {
    Optional<Scopes.Scope> scope = attempt.scopes.current();
    boolean isStep = attempt.scopes.follows();
    if (!isStep && scope.isEmpty()) {
      return;
    }
    Journal journal = attempt.journal();
    List<String> locations = ScalaCollections.toList(paths).stream().map(Locations::of).toList();
    long position = scope.map(open -> open.position).orElse(Journal.UNPLACED);
    Optional<JournalEntry> earlier = Optional.empty();
    Step step = null;
    if (isStep) {
      String callSite = CallSites.here();
      String key = journal.nextKey(ScriptLines.anchorOf(callSite) + " " + Text.digest(locations));
      step = Journal.plain(JournalEntry.Kind.LISTING, key, callSite);
      earlier = journal.earlier(step);
      position = earlier.map(JournalEntry::position).orElse(Journal.UNPLACED);
    }
    List<FileStatus> all = ScalaCollections.toList(files);
    Listing listing =
        Listing.of(
            locations,
            all,
            position,
            earlier.flatMap(journal::valueOf).map(bytes -> new String(bytes, UTF_8)).orElse(null),
            journal.writes(),
            attempt.versions(index::hadoopConf));
    if (listing.hidesFiles()) {
      Set<FileStatus> shown = new HashSet<>(listing.files());
      all.stream().filter(file -> !shown.contains(file)).forEach(files::remove);
      hidFiles.set(true);
    }
    if (step != null && earlier.isEmpty()) {
      journal.record(step, position, 0, listing.source().input().version().getBytes(UTF_8));
    }
    known.put(
        index,
        new Known(listing.source(), listing.isOverwritten(), step == null ? null : step.key()));
  }

  Optional<Source> sourceOf(FileIndex index) {
    return known.get(index).map(Known::source);
  }

  /** The schemas that files had which the job has since overwritten; null for any other files. */
  public @Nullable Tuple2<StructType, StructType> formerSchemas(
      Function0<InMemoryFileIndex> index) {
    return schemaStep(index, Known::overwritten)
        .flatMap(attempt.journal()::earlier)
        .flatMap(attempt.journal()::valueOf)
        .map(bytes -> new String(bytes, UTF_8).split("\n"))
        .map(json -> new Tuple2<>(schema(json[0]), schema(json[1])))
        .orElse(null);
  }

  /** Spark has found the schemas of some files' rows and of their partitions. */
  public void inferred(Function0<InMemoryFileIndex> index, Tuple2<StructType, StructType> schemas) {
    schemaStep(index, listing -> !listing.overwritten())
        .ifPresent(
            step -> {
              Journal journal = attempt.journal();
              String json = schemas._1().json() + "\n" + schemas._2().json();
              long position =
                  journal.earlier(step).map(JournalEntry::position).orElse(Journal.UNPLACED);
              journal.record(step, position, 0, json.getBytes(UTF_8));
            });
  }

  /** A stream's source lists its files only if this function is called. */
  private Optional<Step> schemaStep(Function0<InMemoryFileIndex> index, Predicate<Known> wanted) {
    boolean isStream =
        StackWalker.getInstance()
            .walk(frames -> frames.anyMatch(frame -> frame.getMethodName().equals("sourceSchema")));
    if (isStream || !attempt.scopes.follows()) {
      return Optional.empty();
    }
    return known
        .get(index.apply())
        .filter(wanted)
        .map(Known::key)
        .map(key -> Journal.plain(JournalEntry.Kind.SCHEMA, key, CallSites.here()));
  }

  private static StructType schema(String json) {
    return (StructType) org.apache.spark.sql.types.DataType.fromJson(json);
  }
}

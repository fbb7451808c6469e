package dev.hearth.runtime.spark.journal;

import static java.util.Objects.requireNonNull;

import dev.hearth.runtime.job.CallSites;
import dev.hearth.runtime.journal.Journal;
import dev.hearth.runtime.spark.ScalaCollections;
import dev.hearth.runtime.spark.checkpoint.CheckpointIdentities;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.execution.datasources.BasicWriteTaskStats;
import org.jspecify.annotations.Nullable;

/**
 * Knows which work belongs to a step that is under way. Only the outermost call is a step; the jobs
 * and commands that Spark runs for it are not.
 */
public final class Scopes {
  /** A local property, because Spark hands those to the threads that work for a query. */
  private static final String STEP = "hearth.step";

  /** A stream has its own record of what it has done. */
  private static final List<String> STREAM_PROPERTIES =
      List.of("sql.streaming.queryId", "spark.streaming.internal.batchTime");

  /** Like table formats, these read a present state, which no earlier answer can replace. */
  private static final List<String> METADATA_READERS =
      List.of(
          "org.apache.spark.util.HadoopFSUtils",
          "org.apache.spark.sql.execution.datasources.SchemaMergeUtils",
          "org.apache.spark.sql.execution.streaming.");

  private final Map<String, Scope> open = new ConcurrentHashMap<>();
  private volatile @Nullable SparkContext context;

  /** One step's work. */
  final class Scope implements AutoCloseable {
    final String id = UUID.randomUUID().toString();
    final AtomicInteger files = new AtomicInteger();
    volatile boolean marksFiles;
    volatile boolean ranJob;

    /** While it stands in for a skipped write, that write's place in the program. */
    volatile long position = Journal.UNPLACED;

    private final SparkContext owner = context();
    private final @Nullable String outer = owner.getLocalProperty(STEP);

    @Override
    public void close() {
      open.remove(id);
      owner.setLocalProperty(STEP, outer);
    }
  }

  void attach(SparkContext started) {
    context = started;
  }

  SparkContext context() {
    return requireNonNull(context);
  }

  Scope enter() {
    Scope scope = new Scope();
    open.put(scope.id, scope);
    context().setLocalProperty(STEP, scope.id);
    return scope;
  }

  <T> T within(Supplier<T> work) {
    Scope scope = enter();
    try {
      return work.get();
    } finally {
      scope.close();
    }
  }

  /** A thread that was started during a step keeps the property, so it alone proves nothing. */
  Optional<Scope> current() {
    return Optional.ofNullable(context)
        .map(running -> running.getLocalProperty(STEP))
        .map(open::get);
  }

  /** Whether a command of this thread is the program's own. */
  boolean isOutermost() {
    SparkContext running = context;
    return running != null
        && TaskContext.get() == null
        && current().isEmpty()
        && !CheckpointIdentities.isWriting(running)
        && STREAM_PROPERTIES.stream().allMatch(key -> running.getLocalProperty(key) == null);
  }

  /** Whether an action of this thread is the program's own. */
  boolean follows() {
    return isOutermost() && !readsMetadata();
  }

  static boolean readsMetadata() {
    return CallSites.isFromTableFormat()
        || isCalledBy(type -> METADATA_READERS.stream().anyMatch(type::startsWith));
  }

  private static boolean isCalledBy(Predicate<String> type) {
    return StackWalker.getInstance()
        .walk(frames -> frames.anyMatch(frame -> type.test(frame.getClassName())));
  }

  /** Spark puts this id in the name of each file. The journal has the step's before any exists. */
  public String markInPlaceOf(String jobId) {
    return current().filter(scope -> scope.marksFiles).map(scope -> scope.id).orElse(jobId);
  }

  /** A write's tasks have finished, with these statistics. */
  public void wrote(scala.collection.Iterable<Object> tasks) {
    Optional<Scope> scope = current();
    for (Object task : ScalaCollections.toList(tasks)) {
      if (scope.isPresent() && task instanceof BasicWriteTaskStats stats) {
        scope.get().files.addAndGet(stats.numFiles());
      }
    }
  }
}

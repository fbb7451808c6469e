package dev.hearth.runtime.spark.stream;

import dev.hearth.protocol.Launch;
import dev.hearth.protocol.StreamsReport;
import dev.hearth.runtime.job.CallSites;
import dev.hearth.runtime.job.Daemons;
import dev.hearth.runtime.spark.fingerprint.ProgramDigest;
import dev.hearth.runtime.store.CheckpointStore;
import dev.hearth.runtime.stream.QueryCatalog;
import java.io.IOException;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.jspecify.annotations.Nullable;

/** The job's streaming queries, on the driver. */
public final class Streams {
  private static final Duration LOOK_EVERY = Duration.ofMillis(100);

  private final @Nullable QueryCatalog catalog;
  private final Runnable openStore;
  private final ProgramDigest code;
  private final List<FollowedQuery> followed = new ArrayList<>();
  private final Set<String> held = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean stopping = new AtomicBoolean();
  private volatile boolean inStore;

  /** A query that is about to start, with the arguments that it is to get. */
  public static final class Starting {
    public final Object[] arguments;
    private final String name;
    private final String location;

    private Starting(Object[] arguments, String name, String location) {
      this.arguments = arguments;
      this.name = name;
      this.location = location;
    }
  }

  public Streams(Launch.Program program, @Nullable CheckpointStore storage, Runnable openStore) {
    this.catalog = storage == null ? null : new QueryCatalog(storage);
    this.openStore = openStore;
    this.code = new ProgramDigest(program, "", "");
  }

  public Starting starting(Object[] arguments) throws IOException, URISyntaxException {
    QueryStart start = new QueryStart(arguments);
    String line = CallSites.here();
    String name = start.name().orElse(line);
    Optional<String> coded = start.codedLocation();
    if (coded.isPresent() || catalog == null || start.writesToMemory()) {
      inStore |= catalog != null && coded.filter(catalog::holds).isPresent();
      return new Starting(
          arguments, name, coded.orElse(start.writesToMemory() ? StreamsReport.IN_MEMORY : ""));
    }
    openStore.run();
    inStore = true;
    Optional<String> location =
        catalog.locate(
            start.identity(line, code.take(Thread.currentThread().getContextClassLoader()).whole()),
            start.startsAfresh());
    return new Starting(location.map(start::at).orElse(arguments), name, location.orElse(""));
  }

  public synchronized void started(Starting start, Object query) {
    followed.removeIf(old -> old.name.equals(start.name) && !old.query.isActive());
    if (followed.size() >= StreamsReport.MAX_QUERIES) {
      followed.stream()
          .filter(old -> !old.query.isActive())
          .findFirst()
          .ifPresent(followed::remove);
    }
    followed.add(new FollowedQuery((StreamingQuery) query, start.name, start.location));
  }

  /** Called by a query's own thread. Once the job is to stop, it does not return. */
  public void beforeBatch(Object query) throws InterruptedException {
    if (stopping.get()) {
      held.add(((StreamingQuery) query).runId().toString());
      new CountDownLatch(1).await();
    }
  }

  /**
   * Holds each query before its next batch, and then calls this. The queries are not stopped: the
   * program would take that for their end, and go on to whatever follows it.
   */
  public void stopBetweenBatches(Runnable then) {
    if (!stopping.getAndSet(true)) {
      Daemons.start(
          "stop-streams",
          () -> {
            while (Daemons.pause(LOOK_EVERY)) {
              if (queries().stream().allMatch(each -> rests(each.query))) {
                then.run();
                return;
              }
            }
          });
    }
  }

  public StreamsReport report() {
    return new StreamsReport(
        inStore,
        queries().stream()
            .map(FollowedQuery::report)
            .sorted(Comparator.comparing(query -> !query.active()))
            .limit(StreamsReport.MAX_QUERIES)
            .toList());
  }

  private boolean rests(StreamingQuery query) {
    return !query.isActive()
        || held.contains(query.runId().toString())
        || !query.status().isTriggerActive();
  }

  private synchronized List<FollowedQuery> queries() {
    return List.copyOf(followed);
  }
}

package dev.hearth.runtime.spark.cache;

import static java.util.Objects.requireNonNull;

import dev.hearth.protocol.CachePolicy;
import dev.hearth.protocol.CacheReport;
import dev.hearth.runtime.cache.CacheTracker;
import dev.hearth.runtime.cache.PersistenceRules;
import dev.hearth.runtime.cache.RepeatedWork;
import dev.hearth.runtime.job.CallSites;
import dev.hearth.runtime.job.DriverDiagnostics;
import dev.hearth.runtime.job.ExecutorRegistry;
import dev.hearth.runtime.spark.QueryPlans;
import dev.hearth.runtime.spark.SparkAdapter;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.TimeoutException;
import java.util.function.BiConsumer;
import org.apache.spark.SparkContext;
import org.apache.spark.api.python.PythonRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.scheduler.LiveListenerBus;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.CacheManager;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Option;

/** Applies the persistence policy to the job's calls, on the driver. */
public final class Caches {
  private static final String DATASET_CACHE =
      "org.apache.spark.sql.execution.columnar.CachedRDDBuilder";

  private final CacheTracker tracker = new CacheTracker();
  private final PersistenceRules rules;
  private final RepeatedWork<RepeatListener.Work> repeats = new RepeatedWork<>();
  private final CallSiteRegistry callSites = new CallSiteRegistry();
  private final Nondeterminism nondeterminism = new Nondeterminism();
  private final DriverDiagnostics diagnostics;
  private final ExecutorRegistry executors;
  private final boolean failOnPartialCache;
  private final BiConsumer<RDD<?>, Boolean> checkpoint;
  private volatile @Nullable SparkContext context;

  /** Spark replaces the level of a local checkpoint, so the level no longer leads to its call. */
  private final Map<RDD<?>, PersistCall> localCheckpoints =
      Collections.synchronizedMap(new WeakHashMap<>());

  /**
   * Starts with nothing cached.
   *
   * @param checkpoint marks an RDD for a rule's checkpoint, and is told whether it is a Dataset's
   */
  public Caches(
      CachePolicy policy,
      DriverDiagnostics diagnostics,
      ExecutorRegistry executors,
      BiConsumer<RDD<?>, Boolean> checkpoint) {
    this.rules = new PersistenceRules(policy);
    this.diagnostics = diagnostics;
    this.checkpoint = checkpoint;
    this.executors = executors;
    this.failOnPartialCache = policy.failOnPartialCache();
    CallSites.programRunsOn(Thread.currentThread());
  }

  public void attach(SparkContext started, String queue) {
    context = started;
    tracker.start();
    LiveListenerBus bus = started.listenerBus();
    bus.addToQueue(
        new CacheListener(tracker, executors, diagnostics, failOnPartialCache, started.isLocal()),
        queue);
    bus.addToQueue(new RepeatListener(started.startTime(), repeats, callSites, diagnostics), queue);
  }

  public CallSiteRegistry callSites() {
    return callSites;
  }

  /** The level that {@code rdd.persist(asked)} is to use. */
  public StorageLevel persist(RDD<?> rdd, StorageLevel asked) {
    StorageLevel coded = StorageLevels.asCoded(asked);
    if (rdd.getStorageLevel() instanceof AppliedLevel current) {
      // Asking again for the same is fine. Any other level is Spark's to refuse, as it would have.
      boolean same =
          coded.equals(current.call.requested) || asked.equals(current) || !current.isValid();
      return same ? current : coded;
    }
    if (!coded.isValid()
        || rdd.isLocallyCheckpointed()
        || CallSites.within(RDD.class.getName(), "localCheckpoint")) {
      return coded;
    }
    PersistCall call =
        asked instanceof AppliedLevel applied
                && applied.call.isDataset()
                && CallSites.within(DATASET_CACHE, "buildBuffers")
            ? applied.call
            : new PersistCall(
                tracker, rules, coded, kindOf(rdd), rdd.name(), "RDD " + rdd.id(), sourceOf(rdd));
    repeats.cached(RepeatListener.Work.rdd(rdd.context().startTime(), rdd.id()));
    rdd.context()
        .listenerBus()
        .post(new CacheListener.Persisted(rdd.id(), call.historyForNewRdd()));
    checkpointIfRuled(rdd, call);
    return call.level;
  }

  private PersistCall.Source sourceOf(RDD<?> rdd) {
    return new PersistCall.Source(
        () -> nondeterminism.of(rdd), () -> DatasetInputs.areExternal(rdd));
  }

  private static PersistCall.Kind kindOf(RDD<?> rdd) {
    // Dataset.localCheckpoint persists rows, also when Python calls it.
    return rdd instanceof PythonRDD
            || (CallSites.isFromScript()
                && !rdd.elementClassTag().runtimeClass().equals(InternalRow.class))
        ? PersistCall.Kind.PICKLES
        : PersistCall.Kind.RDD;
  }

  /** The level that a Dataset or table is to be cached at. */
  public StorageLevel cacheQuery(
      Object session, Object plan, Option<String> table, StorageLevel asked) {
    LogicalPlan query = (LogicalPlan) plan;
    StorageLevel coded = StorageLevels.asCoded(asked);
    if (!coded.isValid()
        || SparkAdapter.CURRENT.cacheEntry((SparkSession) session, query).isDefined()) {
      return asked;
    }
    String name = table.isDefined() ? table.get().replace("`", "") : null;
    PersistCall call =
        new PersistCall(
            tracker,
            rules,
            coded,
            PersistCall.Kind.DATASET,
            name,
            QueryPlans.describe(query),
            new PersistCall.Source(
                () -> nondeterminism.of(query), () -> DatasetInputs.mayInclude(query, null)));
    repeats.cached(RepeatListener.Work.query(query));
    call.beginRegistration();
    return call.level;
  }

  /** Spark has dealt with the level that {@link #cacheQuery} gave. */
  public void queryCached(StorageLevel given) {
    if (given instanceof AppliedLevel level) {
      level.call.endRegistration();
    }
  }

  /** A query or a command is about to be planned. Gives the manager whose caches it is to use. */
  public CacheManager planning(LogicalPlan query, CacheManager manager) {
    if (rules.mayWeaken()) {
      new WriteGuard(requireNonNull(context), manager, this::awaitEvents).before(query);
      return CacheEntries.visibleTo(query, manager);
    }
    return manager;
  }

  public void named(RDD<?> rdd) {
    if (rdd.getStorageLevel() instanceof AppliedLevel level
        && !level.call.isDataset()
        && rdd.name() != null) {
      level.call.rename(rdd.name(), sourceOf(rdd));
      checkpointIfRuled(rdd, level.call);
    }
  }

  public void localCheckpoint(RDD<?> rdd) {
    if (rdd.getStorageLevel() instanceof AppliedLevel level) {
      level.call.becomeLocalCheckpoint();
      localCheckpoints.put(rdd, level.call);
    }
  }

  private void checkpointIfRuled(RDD<?> rdd, PersistCall call) {
    if (call.wantsCheckpoint()) {
      checkpoint.accept(rdd, call.isDataset());
    }
  }

  /** Takes an executor's message, and gives the answer where it asks for one. */
  public @Nullable Object receive(Object message) {
    SparkContext running = requireNonNull(context);
    if (message instanceof CacheListener.Used used) {
      running.listenerBus().post(used);
    } else if (message instanceof AutoPlacement.Question question) {
      Option<RDD<?>> rdd = running.persistentRdds().get(question.rdd());
      return rdd.isDefined() && rdd.get().getStorageLevel() instanceof AppliedLevel level
          ? level.call.answer(question, rdd.get().getNumPartitions())
          : AutoPlacement.Answer.NOT_AUTO;
    } else if (message instanceof SerializationCheck.Question question) {
      Option<RDD<?>> rdd = running.persistentRdds().get(question.rdd());
      PersistCall call = rdd.isDefined() ? callOf(rdd.get()) : null;
      return new SerializationCheck.Answer(call == null ? null : call.fallback(question));
    }
    return null;
  }

  private @Nullable PersistCall callOf(RDD<?> rdd) {
    return rdd.getStorageLevel() instanceof AppliedLevel level
        ? level.call
        : localCheckpoints.get(rdd);
  }

  /** Lets the tracker catch up with the events that Spark has posted. */
  public void awaitEvents() {
    SparkContext running = context;
    try {
      if (running != null) {
        running.listenerBus().waitUntilEmpty(2_000);
      }
    } catch (TimeoutException e) {
      // The report then lacks the last few tasks.
    }
  }

  public CacheReport report() {
    return tracker.report(rules.unmatched(), repeats.found());
  }
}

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
import dev.hearth.runtime.job.Text;
import java.util.Arrays;
import java.util.concurrent.TimeoutException;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.apache.spark.SparkContext;
import org.apache.spark.api.python.PythonRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Option;

/** Applies the persistence policy to the job's calls, on the driver. */
public final class Caches {
  private static final String DATASET_CACHE =
      "org.apache.spark.sql.execution.columnar.CachedRDDBuilder";

  private final CacheTracker ledger = new CacheTracker();
  private final PersistenceRules rules;
  private final Supplier<CacheListener> listener;
  private final RepeatedWork<String> repeats = new RepeatedWork<>();
  private final DriverDiagnostics findings;
  private final BiConsumer<RDD<?>, Boolean> checkpoint;
  private volatile @Nullable SparkContext context;

  /**
   * Starts with nothing cached.
   *
   * @param checkpoint marks an RDD for a rule's checkpoint, and is told whether it is a Dataset's
   */
  public Caches(
      CachePolicy policy,
      DriverDiagnostics findings,
      ExecutorRegistry roster,
      BiConsumer<RDD<?>, Boolean> checkpoint) {
    this.rules = new PersistenceRules(policy);
    this.findings = findings;
    this.checkpoint = checkpoint;
    this.listener = () -> new CacheListener(ledger, roster, findings, policy.failOnPartialCache());
  }

  public void attach(SparkContext started, String queue) {
    context = started;
    started.listenerBus().addToQueue(listener.get(), queue);
    started.listenerBus().addToQueue(new RepeatListener(repeats, findings), queue);
  }

  /** The level that {@code rdd.persist(asked)} is to use. */
  public StorageLevel persist(RDD<?> rdd, StorageLevel asked) {
    if (rdd.getStorageLevel() instanceof AppliedLevel current) {
      // Asking again for the same is fine. Any other level is Spark's to refuse, as it would have.
      boolean same =
          asked.equals(current.dataset.requested) || asked.equals(current) || !current.isValid();
      return same ? current : asked;
    }
    if (!asked.isValid() && !(asked instanceof AppliedLevel)) {
      return asked;
    }
    if (rdd.isLocallyCheckpointed() || CallSites.within(RDD.class.getName(), "localCheckpoint")) {
      return asked;
    }
    PersistCall governed =
        asked instanceof AppliedLevel applied
                && applied.dataset.isDataset()
                && CallSites.within(DATASET_CACHE, "buildBuffers")
            ? applied.dataset
            : new PersistCall(ledger, rules, asked, kindOf(rdd), rdd.name(), "RDD " + rdd.id());
    rdd.context()
        .listenerBus()
        .post(new CacheListener.Persisted(rdd.id(), governed.historyForNewRdd()));
    checkpointIfRuled(rdd, governed);
    return governed.level;
  }

  private static PersistCall.Kind kindOf(RDD<?> rdd) {
    return rdd instanceof PythonRDD ? PersistCall.Kind.PICKLES : PersistCall.Kind.RDD;
  }

  /** The level that a Dataset or table is to be cached at. */
  public StorageLevel cacheQuery(
      Object session, Object plan, Option<String> table, StorageLevel asked) {
    org.apache.spark.sql.classic.SparkSession spark =
        (org.apache.spark.sql.classic.SparkSession) session;
    LogicalPlan query = (LogicalPlan) plan;
    if (!asked.isValid()
        || spark.sharedState().cacheManager().lookupCachedData(spark, query).isDefined()) {
      return asked;
    }
    String name = table.isDefined() ? table.get().replace("`", "") : null;
    return new PersistCall(ledger, rules, asked, PersistCall.Kind.DATASET, name, describe(query))
        .level;
  }

  static String describe(LogicalPlan query) {
    return Text.cut("Dataset " + Arrays.toString(query.schema().fieldNames()), 80);
  }

  public void named(RDD<?> rdd) {
    if (rdd.getStorageLevel() instanceof AppliedLevel level
        && !level.dataset.isDataset()
        && rdd.name() != null) {
      level.dataset.rename(rdd.name());
      checkpointIfRuled(rdd, level.dataset);
    }
  }

  public void localCheckpoint(RDD<?> rdd) {
    if (rdd.getStorageLevel() instanceof AppliedLevel level) {
      level.dataset.becomeLocalCheckpoint();
    }
  }

  private void checkpointIfRuled(RDD<?> rdd, PersistCall governed) {
    if (governed.wantsCheckpoint()) {
      checkpoint.accept(rdd, governed.isDataset());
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
          ? level.dataset.answer(question, rdd.get().getNumPartitions())
          : AutoPlacement.Answer.NOT_AUTO;
    }
    return null;
  }

  /** Lets the ledger catch up with a job that is exiting without stopping its SparkContext. */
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
    return ledger.report(rules.unmatched(), repeats.found());
  }
}

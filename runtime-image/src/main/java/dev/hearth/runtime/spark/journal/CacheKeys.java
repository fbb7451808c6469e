package dev.hearth.runtime.spark.journal;

import dev.hearth.runtime.job.Text;
import dev.hearth.runtime.job.WeakIdentityMap;
import dev.hearth.runtime.journal.JournalEntry;
import dev.hearth.runtime.journal.Source;
import dev.hearth.runtime.spark.QueryPlans;
import dev.hearth.runtime.spark.checkpoint.Encoding;
import dev.hearth.runtime.spark.fingerprint.Fingerprints;
import dev.hearth.runtime.spark.fingerprint.PythonFunctions;
import dev.hearth.runtime.spark.fingerprint.Query;
import dev.hearth.runtime.spark.fingerprint.RowSettings;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.SparkContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.columnar.CachedRDDBuilder;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.InMemoryFileIndex;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.apache.spark.storage.StorageLevel;

/**
 * Names a cache by all that it depends on, so that any job which caches the same computation finds
 * the same name. It traces as the journal does, and needs no journal.
 */
public final class CacheKeys {
  private static final String STALE =
      "its input or a setting has changed since it, or a cache that it reads, was declared";

  private final Scopes scopes =
      Optional.ofNullable(Replay.current()).map(Replay::scopes).orElseGet(Scopes::new);
  private final Fingerprints fingerprints;
  private final Tracer tracer;
  private final WeakIdentityMap<Object, Provenance> rdds = new WeakIdentityMap<>();
  private final WeakIdentityMap<StorageLevel, Declaration> declarations = new WeakIdentityMap<>();

  /**
   * A cache's name in the pool, or why it has none.
   *
   * @param text 32 hexadecimal digits, or a clause for status
   */
  public record Key(boolean isShareable, String text) {}

  /**
   * A Dataset's call of {@code cache}. Spark plans it then, and may fix a table's snapshot, but
   * fills it later; so a key is right only if the inputs were the same all along.
   */
  private record Declaration(
      LogicalPlan plan, Set<JournalEntry.Input> inputs, List<String> settings) {}

  public CacheKeys(Fingerprints fingerprints) {
    this.fingerprints = fingerprints;
    this.tracer =
        new Tracer(
            scopes, fingerprints, new PresentInputs(System.currentTimeMillis()), new Lineages());
    PythonFunctions.want();
  }

  public void attach(SparkContext context) {
    scopes.attach(context);
  }

  /** Any Dataset is about to be cached at this level. */
  public void declared(StorageLevel level, SparkSession session, LogicalPlan plan) {
    if (!Scopes.readsMetadata()) {
      List<LogicalPlan> tables =
          QueryPlans.nodes(plan).stream().filter(QueryPlans::isTable).toList();
      declarations.put(
          level, new Declaration(plan, inputsOf(trace(session, tables)), settingsOf(session)));
    }
  }

  /** A job may pass the level of one Dataset to another that is cached already. */
  public boolean knows(StorageLevel level) {
    return declarations.get(level).isPresent();
  }

  public Key of(CachedRDDBuilder builder) {
    SparkSession session = builder.cachedPlan().session();
    Optional<Declaration> own = declarations.get(builder.storageLevel());
    if (own.isEmpty()) {
      return new Key(false, "a stream or a table format has cached it");
    }
    Provenance found = trace(session, List.of(own.get().plan()));
    if (!isAsDeclared(
        builder,
        inputsOf(found),
        own.get().settings(),
        Collections.newSetFromMap(new IdentityHashMap<>()))) {
      found.unshareable = STALE;
    }
    return keyOf(found, own.get().settings(), CacheHandle.of(builder).layout());
  }

  public Key of(RDD<?> rdd) {
    return keyOf(tracer.of(rdd, false), List.of(), "");
  }

  private boolean isAsDeclared(
      CachedRDDBuilder builder,
      Set<JournalEntry.Input> inputs,
      List<String> settings,
      Set<Object> seen) {
    return declarations
        .get(builder.storageLevel())
        .filter(then -> inputs.containsAll(then.inputs()) && then.settings().equals(settings))
        .filter(
            then ->
                !seen.add(then)
                    || PlanTracer.cachesIn(builder.cachedPlan()).stream()
                        .allMatch(
                            input -> isAsDeclared(input.cacheBuilder(), inputs, settings, seen)))
        .isPresent();
  }

  private Key keyOf(Provenance found, List<String> settings, String layout) {
    Optional<String> obstacle =
        Stream.of(
                found.usesQueryTime ? "it uses the current time or user" : null,
                found.mustRun,
                found.counters.isEmpty() ? null : "it adds to an accumulator",
                found.unshareable,
                found.order.varies() ? Provenance.BY_ORDER : null,
                found.unverifiable)
            .filter(Objects::nonNull)
            .findFirst();
    if (obstacle.isPresent()) {
      return new Key(false, obstacle.get());
    }
    SparkContext context = scopes.context();
    // Without a shuffle, Spark promises which rows each partition has, and a job may rely on that.
    boolean bySplits = !found.order.shuffled() || found.order.byPosition();
    return new Key(
        true,
        Text.digest(
            List.of(
                found.computation,
                Text.digest(
                    inputsOf(found).stream()
                        .map(input -> input.id() + input.version())
                        .sorted()
                        .toList()),
                fingerprints.basis(found.restsOn, found.otherSettings, context).digest(),
                Text.digest(settings),
                new Encoding.Serialized().name(),
                layout,
                bySplits ? Integer.toString(context.defaultParallelism()) : "")));
  }

  private Provenance trace(SparkSession session, List<LogicalPlan> plans) {
    return tracer.trace(found -> tracer.plans().add(found, session, plans, false));
  }

  private static Set<JournalEntry.Input> inputsOf(Provenance found) {
    return found.sources.stream().map(Source::input).collect(Collectors.toSet());
  }

  private static List<String> settingsOf(SparkSession session) {
    return Stream.concat(
            RowSettings.ofQueries(session, true).stream(),
            Stream.of(RowSettings.ofFormats(session)))
        .toList();
  }

  /** An RDD counts as its lineage did before any copy cut that, and a query's as its plan. */
  private final class Lineages implements CacheViews {
    @Override
    public Optional<Provenance> viewOf(Object key) {
      return rdds.get(key)
          .or(
              () ->
                  Optional.of(key)
                      .flatMap(
                          any ->
                              any instanceof RDD<?> rdd
                                  ? fingerprints.queryOf(rdd)
                                  : Optional.empty())
                      .map(query -> rdds.computeIfAbsent(key, () -> of(query))));
    }

    /** It was planned some time ago, and only a plain listing of files is still as it was then. */
    private Provenance of(Query query) {
      Provenance found = trace(query.session(), List.of(query.analyzed()));
      found.otherSettings.add(Text.digest(settingsOf(query.session())));
      boolean unchanged =
          !query.plannedOnCache()
              && query.settings().equals(Query.settingsOf(query.session()))
              && found.sources.stream().noneMatch(Source::isFresh)
              && QueryPlans.nodes(query.analyzed()).stream()
                  .filter(QueryPlans::isTable)
                  .allMatch(
                      leaf ->
                          leaf instanceof LogicalRelation table
                              && table.relation() instanceof HadoopFsRelation files
                              && files.location() instanceof InMemoryFileIndex);
      if (!unchanged) {
        found.unshareable =
            "it is made from the RDD of a Dataset whose input may have changed since; cache the Dataset itself";
      }
      return found;
    }

    @Override
    public Provenance meet(CacheHandle handle, Provenance contents) {
      handle.key().ifPresent(key -> rdds.put(key, contents));
      return contents;
    }

    @Override
    public void pin(Set<KnownCache> caches, Provenance dependent) {}
  }
}

package dev.hearth.runtime.spark.fingerprint;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.protocol.CheckpointPolicy;
import dev.hearth.protocol.Launch;
import dev.hearth.runtime.checkpoint.CheckpointManifest;
import dev.hearth.runtime.checkpoint.ImpureCalls;
import dev.hearth.runtime.job.FailureClassifier;
import dev.hearth.runtime.job.Text;
import dev.hearth.runtime.journal.Basis;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkEnv;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.execution.QueryExecution;
import org.jspecify.annotations.Nullable;

/** The fingerprints of one driver's RDDs and queries. */
public final class Fingerprints {
  private final ProgramDigest program;

  private final Function<RDD<?>, Optional<String>> checkpointIds;
  private final Map<RDD<?>, Query> queries = Collections.synchronizedMap(new WeakHashMap<>());
  private final Map<String, Integer> occurrences = new ConcurrentHashMap<>();
  private final long started = System.currentTimeMillis();
  private volatile ClassLoader jobsLoader = ClassLoader.getSystemClassLoader();
  private @Nullable String platform;

  /**
   * Starts with none taken.
   *
   * @param checkpointIds names the writing of a checkpoint, for an RDD that is one. What is made
   *     from a checkpoint matches only while that very writing is used, never a recomputed one.
   */
  public Fingerprints(
      Launch.Program program,
      CheckpointPolicy policy,
      Function<RDD<?>, Optional<String>> checkpointIds) {
    this.program =
        new ProgramDigest(
            program,
            policy.inputsDigest(),
            requireNonNullElse(policy.environmentDigest(), policy.inputsDigest()));
    this.checkpointIds = checkpointIds;
  }

  public void attach(ClassLoader loader) {
    jobsLoader = loader;
  }

  /** A digest of the job's code, arguments and settings, as they are now, and of its platform. */
  private String program() throws IOException, URISyntaxException {
    return onThisPlatform(program.take(jobsLoader));
  }

  /** The same; a program that cannot be read is like no other. */
  public String programOrUnique() {
    return onThisPlatform(parts());
  }

  /** It counts as the first step found it. What the program changes later is its own doing. */
  private synchronized String onThisPlatform(ProgramDigest.Parts parts) {
    if (platform == null) {
      platform = RowSettings.ofPlatform(SparkEnv.get().conf());
    }
    return parts.whole() + "@" + platform;
  }

  /**
   * The digests of these parts of the job, and of what every step depends on.
   *
   * @param settings digests of the settings that the step's plans do not show
   */
  public Basis basis(Set<Basis.Part> restsOn, Set<String> settings, SparkContext context) {
    ProgramDigest.Parts parts = parts();
    Map<Basis.Part, String> digests = new EnumMap<>(Basis.Part.class);
    digests.put(
        Basis.Part.SPARK,
        Text.digest(
            List.of(
                parts.spark(),
                RowSettings.ofJvm(),
                RowSettings.ofHadoop(context.hadoopConfiguration()),
                new TreeSet<>(settings).toString())));
    if (restsOn.contains(Basis.Part.JARS) || restsOn.contains(Basis.Part.PROGRAM)) {
      digests.put(Basis.Part.JARS, parts.jars());
    }
    if (restsOn.contains(Basis.Part.FILES)) {
      digests.put(Basis.Part.FILES, parts.files());
    }
    if (restsOn.contains(Basis.Part.PROGRAM)) {
      digests.put(Basis.Part.PROGRAM, parts.whole());
    }
    return new Basis(digests);
  }

  private ProgramDigest.Parts parts() {
    try {
      return program.take(jobsLoader);
    } catch (IOException | UncheckedIOException | URISyntaxException e) {
      String unique = "unreadable " + UUID.randomUUID();
      return new ProgramDigest.Parts(unique, unique, unique, unique);
    }
  }

  /** The query that has become this RDD, if one has. */
  public Optional<Query> queryOf(RDD<?> rdd) {
    return Optional.ofNullable(queries.get(rdd));
  }

  public ImpureCalls impureCalls() {
    return new ImpureCalls(jobsLoader);
  }

  /** The RDDs behind a query hold generated code and ids that differ in every JVM. */
  public void standsFor(RDD<?> rdd, Object queryExecution) {
    queries.computeIfAbsent(rdd, unused -> Query.planned((QueryExecution) queryExecution));
  }

  public FingerprintResult of(RDD<?> rdd) {
    return take(rdd.context(), rdd, lineage -> lineage.of(rdd));
  }

  public FingerprintResult of(QueryExecution query) {
    return take(
        query.sparkSession().sparkContext(), null, lineage -> lineage.of(Query.unplanned(query)));
  }

  private FingerprintResult take(
      SparkContext context, @Nullable RDD<?> subject, Function<LineageDigest, Digest> digester) {
    try {
      Digest digest =
          digester.apply(
              new LineageDigest(
                  rdd -> rdd == subject ? Optional.empty() : checkpointIds.apply(rdd),
                  queries,
                  impureCalls(),
                  new InputFiles(started)));
      // A job that makes the same checkpoint twice may be polling something; each time is its own.
      int occurrence = occurrences.merge(digest.computation() + digest.inputs(), 1, Integer::sum);
      CheckpointManifest.Fingerprint fingerprint =
          new CheckpointManifest.Fingerprint(
              program(), digest.inputs(), digest.computation() + "#" + occurrence);
      return new FingerprintResult(
          digest.order().byPosition()
              ? fingerprint.withParallelism(context.defaultParallelism())
              : fingerprint,
          null,
          !digest.order().varies(),
          () -> {});
    } catch (NotReusableException notReusable) {
      return FingerprintResult.neverReused(String.valueOf(notReusable.getMessage()));
    } catch (Exception | StackOverflowError e) {
      return FingerprintResult.neverReused(
          "Hearth could not fingerprint it: " + FailureClassifier.rootCause(e));
    }
  }
}

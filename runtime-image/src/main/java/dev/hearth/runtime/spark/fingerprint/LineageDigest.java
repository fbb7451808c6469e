package dev.hearth.runtime.spark.fingerprint;

import static java.util.Objects.requireNonNull;

import dev.hearth.runtime.checkpoint.ImpureCalls;
import dev.hearth.runtime.spark.ScalaCollections;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.Dependency;
import org.apache.spark.ShuffleDependency;
import org.apache.spark.rdd.EmptyRDD;
import org.apache.spark.rdd.HadoopRDD;
import org.apache.spark.rdd.LocalCheckpointRDD;
import org.apache.spark.rdd.MapPartitionsRDD;
import org.apache.spark.rdd.NewHadoopRDD;
import org.apache.spark.rdd.ParallelCollectionPartition;
import org.apache.spark.rdd.ParallelCollectionRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;

/** One fingerprinting: digests each RDD from its own state and the digests of its parents. */
final class LineageDigest {
  private static final Digest IN_PROGRESS = new Digest("itself", "");

  private final Function<RDD<?>, Optional<String>> checkpointIds;
  private final Map<RDD<?>, Query> queries;
  private final ImpureCalls impureCalls;
  private final InputFiles files;
  private final Function<HadoopFsRelation, List<String>> listings;
  private final Map<Integer, Digest> done = new HashMap<>();

  LineageDigest(
      Function<RDD<?>, Optional<String>> checkpointIds,
      Map<RDD<?>, Query> queries,
      ImpureCalls impureCalls,
      InputFiles files,
      Function<HadoopFsRelation, List<String>> listings) {
    this.listings = listings;
    this.checkpointIds = checkpointIds;
    this.queries = queries;
    this.impureCalls = impureCalls;
    this.files = files;
  }

  static NotReusableException uncheckable(String source) {
    return new NotReusableException(
        "it reads " + source + ", and Hearth cannot tell whether that has changed");
  }

  List<String> filesOf(HadoopFsRelation relation) {
    return listings.apply(relation);
  }

  Digest of(Query query) {
    Digest digest = of(query.settings(), query.analyzed());
    for (Query.CacheHit hit : query.cacheHits()) {
      Digest asked = of(List.of(), hit.asked());
      refuseIfShared(asked.order());
      if (!asked.inputs().equals(of(List.of(), hit.cached()).inputs())) {
        throw new NotReusableException(
            "it reads a cache that was filled before its input files changed");
      }
    }
    return digest;
  }

  private Digest of(List<String> settings, LogicalPlan plan) {
    return ValueDigest.of(this, impureCalls, out -> out.add(settings.toArray()).add(plan))
        .with(RowOrder.of(plan, rdd -> of(rdd).order()));
  }

  /**
   * A cache or a shuffle gives one version of such values to all that is made from it. After a
   * restart it would hold another, which a restored checkpoint would contradict.
   */
  private static void refuseIfShared(RowOrder order) {
    if (order.varies()) {
      throw new NotReusableException(
          "it is made from a cache or shuffle whose values depend on row order; checkpoint that dataset instead of caching it");
    }
  }

  Digest of(RDD<?> last) {
    for (RDD<?> rdd : Ancestry.oldestFirst(last, this::needsParents)) {
      if (done.putIfAbsent(rdd.id(), IN_PROGRESS) == null) {
        done.put(rdd.id(), alone(rdd));
      }
    }
    return requireNonNull(done.get(last.id()));
  }

  private boolean needsParents(RDD<?> rdd) {
    return !done.containsKey(rdd.id())
        && !queries.containsKey(rdd)
        && checkpointIds.apply(rdd).isEmpty();
  }

  private Digest alone(RDD<?> rdd) {
    Optional<String> checkpoint = checkpointIds.apply(rdd);
    if (checkpoint.isPresent()) {
      return new Digest("checkpoint", checkpoint.get());
    }
    Query query = queries.get(rdd);
    if (query != null) {
      return of(query);
    }
    RowOrder order = RowOrder.of(rdd);
    for (Dependency<?> parent : ScalaCollections.toList(rdd.dependencies())) {
      RowOrder inherited = of(parent.rdd()).order();
      if (parent instanceof ShuffleDependency<?, ?, ?>
          || parent.rdd().getStorageLevel().isValid()) {
        refuseIfShared(inherited);
      }
      order = order.and(inherited);
    }
    return ownState(rdd).with(order);
  }

  private Digest ownState(RDD<?> rdd) {
    return ValueDigest.of(
        this,
        impureCalls,
        out -> {
          out.add(rdd.getClass().getName()).add(rdd.getNumPartitions()).add(rdd.partitioner());
          if (rdd.dependencies().isEmpty()) {
            source(rdd, out);
          } else {
            ScalaCollections.toList(rdd.dependencies()).forEach(out::add);
            out.addFields(rdd, RDD.class);
            // Sampling seeds, index offsets and the like are kept in the partitions alone.
            if (!(rdd instanceof MapPartitionsRDD<?, ?>)) {
              Arrays.stream(rdd.partitions())
                  .forEach(partition -> out.addFields(partition, Object.class));
            }
          }
        });
  }

  private void source(RDD<?> rdd, ValueDigest out) {
    if (rdd instanceof ParallelCollectionRDD<?>) {
      Arrays.stream(rdd.partitions())
          .forEach(slice -> out.add(((ParallelCollectionPartition<?>) slice).values()));
    } else if (rdd instanceof HadoopRDD<?, ?> hadoop) {
      out.add(ValueDigest.field(hadoop, HadoopRDD.class, "inputFormatClass"));
      hadoop(rdd, hadoop.getJobConf(), out);
    } else if (rdd instanceof NewHadoopRDD<?, ?> hadoop) {
      out.add(
          ValueDigest.field(
              hadoop, NewHadoopRDD.class, "org$apache$spark$rdd$NewHadoopRDD$$inputFormatClass"));
      hadoop(rdd, hadoop.getConf(), out);
    } else if (rdd instanceof LocalCheckpointRDD<?>) {
      throw new NotReusableException(
          "it is made from a localCheckpoint, which is lost with the driver unless checkpoint.local is Durable");
    } else if (!(rdd instanceof EmptyRDD<?>)) {
      throw uncheckable("a " + rdd.getClass().getSimpleName());
    }
  }

  private void hadoop(RDD<?> rdd, Configuration settings, ValueDigest out) {
    out.add(ValueDigest.essentials(settings));
    Arrays.stream(rdd.partitions())
        .forEach(partition -> out.addInputs(files.of(partition, settings)));
  }
}

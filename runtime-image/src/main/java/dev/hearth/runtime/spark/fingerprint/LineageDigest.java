package dev.hearth.runtime.spark.fingerprint;

import static java.util.Objects.requireNonNull;

import dev.hearth.runtime.checkpoint.ImpureCalls;
import dev.hearth.runtime.spark.ScalaCollections;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.rdd.EmptyRDD;
import org.apache.spark.rdd.HadoopRDD;
import org.apache.spark.rdd.LocalCheckpointRDD;
import org.apache.spark.rdd.MapPartitionsRDD;
import org.apache.spark.rdd.NewHadoopRDD;
import org.apache.spark.rdd.ParallelCollectionPartition;
import org.apache.spark.rdd.ParallelCollectionRDD;
import org.apache.spark.rdd.RDD;

/** One fingerprinting: digests each RDD from its own state and the digests of its parents. */
final class LineageDigest {
  private static final Digest IN_PROGRESS = new Digest("itself", "");

  private final Function<RDD<?>, Optional<String>> checkpointIds;
  private final Map<RDD<?>, Query> queries;
  private final ImpureCalls impureCalls;
  private final InputFiles files;
  private final Map<Integer, Digest> done = new HashMap<>();

  LineageDigest(
      Function<RDD<?>, Optional<String>> checkpointIds,
      Map<RDD<?>, Query> queries,
      ImpureCalls impureCalls,
      InputFiles files) {
    this.checkpointIds = checkpointIds;
    this.queries = queries;
    this.impureCalls = impureCalls;
    this.files = files;
  }

  static NotReusableException uncheckable(String source) {
    return new NotReusableException(
        "it reads " + source + ", and Hearth cannot tell whether that has changed");
  }

  Digest of(Query query) {
    return ValueDigest.of(
        this::of, impureCalls, out -> out.add(query.settings().toArray()).add(query.analyzed()));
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
    return ValueDigest.of(
        this::of,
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

package dev.hearth.runtime.spark.journal;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.runtime.journal.Basis;
import dev.hearth.runtime.spark.QueryPlans;
import dev.hearth.runtime.spark.ScalaCollections;
import dev.hearth.runtime.spark.checkpoint.Encoding;
import dev.hearth.runtime.spark.fingerprint.DigestRules;
import dev.hearth.runtime.spark.fingerprint.PythonCode;
import dev.hearth.runtime.spark.fingerprint.PythonFunctions;
import dev.hearth.runtime.spark.fingerprint.RowSettings;
import dev.hearth.runtime.spark.fingerprint.ValueDigest;
import java.io.Serializable;
import java.lang.invoke.SerializedLambda;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.Partition;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.python.PythonAccumulatorV2;
import org.apache.spark.api.python.PythonFunction;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.plans.logical.CollectMetrics;
import org.apache.spark.sql.catalyst.plans.logical.CommandResult;
import org.apache.spark.sql.catalyst.plans.logical.LocalRelation;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.SubqueryAlias;
import org.apache.spark.sql.catalyst.plans.logical.View;
import org.apache.spark.util.AccumulatorContext;
import org.apache.spark.util.AccumulatorV2;
import org.apache.spark.util.DoubleAccumulator;
import org.apache.spark.util.LongAccumulator;
import org.apache.spark.util.SerializableConfiguration;
import org.apache.spark.util.random.BernoulliSampler;
import org.apache.spark.util.random.PoissonSampler;
import org.jspecify.annotations.Nullable;
import scala.Option;
import scala.Product;
import scala.reflect.ClassTag;

/** Digests the plans and closures of one dataset, and adds what it finds to a provenance. */
final class ValueRules implements DigestRules {
  /** These differ between attempts, and change no record. */
  private static final Set<String> INCIDENTAL_FIELDS = Set.of("rddId", "preferredLocation");

  /** Their numeric fields are ids from counters of the whole JVM. */
  private static final Set<String> NUMBERED =
      Set.of("CTERelationDef", "CTERelationRef", "UnionLoop", "UnionLoopRef", "CommonExpressionId");

  private static final String ACCUMULATOR =
      "it adds to an accumulator, which only a real run fills";

  private final Tracer tracer;
  private final Provenance found;
  private final Function<LogicalPlan, Provenance> leaves;
  private final Map<Object, Object> canonical = new HashMap<>();
  private boolean ownCounters;

  /** Whether the digested code itself is the job's, apart from that of its inputs. */
  boolean sawJobCode;

  /** Whether it is known to number or sample its records. */
  boolean sawPosition;

  ValueRules(Tracer tracer, Provenance found, Function<LogicalPlan, Provenance> leaves) {
    this.tracer = tracer;
    this.found = found;
    this.leaves = leaves;
  }

  String digest(Consumer<ValueDigest> content) {
    String digest = ValueDigest.computation(this, tracer.impureCalls(), content);
    // The job's own accumulator may be added to again when Spark repeats a shuffle.
    if (ownCounters && sawJobCode) {
      found.mustRun = ACCUMULATOR;
    }
    return digest;
  }

  @Override
  public boolean counts(String field) {
    return !INCIDENTAL_FIELDS.contains(field);
  }

  @Override
  public void uses(Class<?> type) {
    if (type.isArray()) {
      uses(type.getComponentType());
    } else if (!type.isPrimitive()) {
      found.calls(type);
    }
  }

  @Override
  public void notice(Finding finding, String reason) {
    switch (finding) {
      case JOB_CODE -> {
        sawJobCode = true;
        found.calls(reason.replace('/', '.'));
      }
      case IMPURE -> found.unverifiable = reason;
      case QUERY_TIME -> found.usesQueryTime = true;
      case OBSERVATION -> found.mustRun = reason;
    }
  }

  @Override
  public @Nullable Object standIn(Object value, ValueDigest out) {
    if (value instanceof String || value instanceof Integer || value instanceof Long) {
      // The stream marks a repeated object, and equal values are not always one object.
      return requireNonNullElse(canonical.putIfAbsent(value, value), value);
    } else if (value instanceof RDD<?> rdd) {
      Provenance input = tracer.ancestor(rdd);
      found.include(input);
      return input.computation;
    } else if (value instanceof Broadcast<?> broadcast) {
      Provenance content = tracer.of(broadcast);
      found.include(content);
      return content.computation;
    } else if (value instanceof PythonFunction function) {
      return python(function);
    } else if (value instanceof AccumulatorV2<?, ?> counter) {
      return accumulator(counter);
    } else if (value instanceof SerializedLambda lambda) {
      sawPosition |= lambda.getImplClass().endsWith("/BaggedPoint$");
      return sparksFunction(lambda);
    } else if (value instanceof BernoulliSampler<?> || value instanceof PoissonSampler<?>) {
      // Its generator starts from the clock, until a task gives it its partition's seed.
      return new Object[] {
        value.getClass().getName(), Members.get(value, "fraction").orElseThrow()
      };
    } else if (value instanceof Product product && NUMBERED.contains(product.productPrefix())) {
      return Stream.concat(
              Stream.of(product.productPrefix()),
              Members.fields(product).stream()
                  .map(field -> field instanceof Long id ? out.number("id " + id) : field))
          .toArray();
    } else if (value instanceof SerializableConfiguration settings) {
      return RowSettings.ofHadoop(settings.value());
    } else if (value instanceof LogicalPlan plan) {
      uses(plan.getClass());
      return plan(plan);
    } else if (value instanceof Expression) {
      uses(value.getClass());
    }
    Object name = Tables.nameOf(value);
    return name != null || isSerializable(value) ? name : serialized(value);
  }

  private static @Nullable Object sparksFunction(SerializedLambda lambda) {
    String name = lambda.getImplMethodName();
    if (lambda.getImplClass().startsWith("org/apache/spark/RangePartitioner")) {
      // Its sample is seeded with an RDD's id, and any sample will do.
      return name;
    } else if (lambda.getImplClass().equals("org/apache/spark/rdd/PairRDDFunctions")
        && name.matches(".*(fold|aggregate)ByKey.*")) {
      // It holds its zero value as bytes. MLlib's has broadcasts in it, and so their ids.
      return Stream.concat(
              Stream.of(name),
              IntStream.range(0, lambda.getCapturedArgCount())
                  .mapToObj(lambda::getCapturedArg)
                  .map(
                      captured ->
                          captured instanceof byte[] zero
                              ? SparkEnv.get()
                                  .serializer()
                                  .newInstance()
                                  .<Object>deserialize(ByteBuffer.wrap(zero), ClassTag.Any())
                              : captured))
          .toArray();
    }
    return null;
  }

  private @Nullable Object plan(LogicalPlan plan) {
    if (plan instanceof View || plan instanceof SubqueryAlias) {
      return new Object[] {plan.children().head()};
    } else if (plan instanceof CollectMetrics observed) {
      notice(Finding.OBSERVATION, "it has an observation, which only a real run fills");
      return new Object[] {observed.child()};
    } else if (plan instanceof CommandResult result) {
      return new Object[] {result.output(), result.rows()};
    } else if (plan instanceof LocalRelation rows) {
      String digest =
          new ValueRules(tracer, found, leaves)
              .digest(out -> out.add(ScalaCollections.toList(rows.data()).toArray()));
      found.driverRows.add(digest);
      return new Object[] {digest, rows.output()};
    } else if (QueryPlans.isTable(plan)) {
      Provenance leaf = leaves.apply(plan);
      found.include(leaf);
      return new Object[] {leaf.computation, plan.output()};
    }
    return null;
  }

  private Object python(PythonFunction function) {
    String code = PythonCode.code(function);
    sawJobCode = true;
    sawPosition |= PythonCode.followsPosition(code);
    PythonCode.impurity(code).ifPresent(reason -> notice(Finding.IMPURE, reason));
    if (PythonCode.usesAccumulator(code)) {
      found.mustRun = ACCUMULATOR;
    }
    Optional<Object[]> identified = PythonFunctions.partsOf(function);
    found.restsOn.add(identified.isPresent() ? Basis.Part.FILES : Basis.Part.PROGRAM);
    return identified.orElseGet(() -> PythonCode.withoutBroadcastIds(function));
  }

  private Object accumulator(AccumulatorV2<?, ?> counter) {
    // Serialization has put an empty copy in its place.
    Option<AccumulatorV2<?, ?>> original = AccumulatorContext.get(counter.id());
    if (original.isDefined()
        && (counter instanceof LongAccumulator || counter instanceof DoubleAccumulator)) {
      ownCounters = true;
      found.counts(original.get());
    } else if (!(counter instanceof PythonAccumulatorV2)) {
      found.mustRun = ACCUMULATOR;
    }
    return counter.getClass().getName();
  }

  private static boolean isSerializable(Object value) {
    return value instanceof Serializable
        || value instanceof SparkSession
        || value instanceof Partition;
  }

  /** Data that only the job's serializer can write, or a part of a command that is no data. */
  private Object serialized(Object value) {
    String type = value.getClass().getName();
    found.calls(value.getClass());
    if (type.startsWith("org.apache.spark.") || type.startsWith("io.delta.")) {
      return type.replaceFirst("\\$\\$Lambda.*", "");
    }
    byte[] bytes = RecordedValues.encode(List.of(value), new Encoding.Serialized(), 1 << 26);
    if (bytes == null) {
      notice(Finding.IMPURE, "it holds a " + type + ", which Hearth cannot compare");
      return type;
    }
    return bytes;
  }
}

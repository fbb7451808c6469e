package dev.hearth.runtime.spark.fingerprint;

import dev.hearth.runtime.checkpoint.ImpureCalls;
import dev.hearth.runtime.job.CallSites;
import dev.hearth.runtime.job.Text;
import dev.hearth.runtime.spark.kryo.SerializerChoice;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.invoke.SerializedLambda;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.Partition;
import org.apache.spark.ShuffleDependency;
import org.apache.spark.SparkConf;
import org.apache.spark.api.python.PythonAccumulatorV2;
import org.apache.spark.api.python.PythonFunction;
import org.apache.spark.api.python.PythonPartitioner;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.rdd.RDD;
import org.apache.spark.serializer.Serializer;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.util.AccumulatorV2;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/**
 * Digests objects by serializing them, as Spark does to send them to a task, so that all that a
 * closure captured counts. What is numbered anew in every JVM is replaced by what it stands for.
 */
final class ValueDigest extends ObjectOutputStream {
  private static final Pattern INCIDENTAL_SETTING =
      Pattern.compile("spark\\..*|fs\\.s3a\\..*|hadoop\\.tmp\\.dir");

  private final LineageDigest lineage;
  private final ImpureCalls impureCalls;
  private final List<String> inputs = new ArrayList<>();
  private final PlanShapes plans = new PlanShapes(this::addRelation);
  private final Set<Class<?>> searched = new HashSet<>();

  private ValueDigest(OutputStream out, LineageDigest lineage, ImpureCalls impureCalls)
      throws IOException {
    super(out);
    this.lineage = lineage;
    this.impureCalls = impureCalls;
    enableReplaceObject(true);
  }

  static Digest of(LineageDigest lineage, ImpureCalls impureCalls, Consumer<ValueDigest> content) {
    MessageDigest sha = Text.sha256();
    try (ValueDigest out =
        new ValueDigest(
            new DigestOutputStream(OutputStream.nullOutputStream(), sha), lineage, impureCalls)) {
      content.accept(out);
      out.flush();
      return new Digest(Text.hex(sha), Text.digest(out.inputs));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  ValueDigest add(@Nullable Object value) {
    try {
      writeObject(value);
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void addRelation(HadoopFsRelation relation) {
    addInputs(lineage.filesOf(relation));
  }

  void addInputs(List<String> versions) {
    inputs.addAll(versions);
  }

  /** The fields that a task gets, of an object's classes below {@code base}. */
  void addFields(Object owner, Class<?> base) {
    searchClass(owner.getClass());
    for (Class<?> type = owner.getClass(); type != base; type = type.getSuperclass()) {
      Class<?> declaring = type;
      Arrays.stream(type.getDeclaredFields())
          .filter(field -> (field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0)
          .map(Field::getName)
          .sorted()
          .forEach(name -> add(field(owner, declaring, name)));
    }
  }

  static @Nullable Object field(Object owner, Class<?> declaring, String name) {
    try {
      Field field = declaring.getDeclaredField(name);
      field.setAccessible(true);
      return field.get(owner);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  static String essentials(Configuration settings) {
    List<String> entries = new ArrayList<>();
    settings.forEach(
        entry -> {
          if (!INCIDENTAL_SETTING.matcher(entry.getKey()).matches()) {
            entries.add(entry.getKey() + "=" + entry.getValue());
          }
        });
    Collections.sort(entries);
    return Text.digest(entries);
  }

  @Override
  protected Object replaceObject(Object value) {
    if (value instanceof RDD<?> rdd) {
      Digest digest = lineage.of(rdd);
      inputs.add(digest.inputs());
      return digest.computation();
    } else if (value instanceof ShuffleDependency<?, ?, ?> shuffle) {
      return new Object[] {
        shuffle.rdd(),
        shuffle.partitioner(),
        shuffle.keyOrdering(),
        shuffle.aggregator(),
        shuffle.mapSideCombine()
      };
    } else if (value instanceof Partition parents) {
      return parents.index();
    } else if (value instanceof Broadcast<?> broadcast) {
      return new Object[] {"broadcast", broadcast.value()};
    } else if (value instanceof SerializableConfiguration settings) {
      return essentials(settings.value());
    } else if (value instanceof PythonPartitioner partitioner) {
      // It holds the address of a Python function, which the RDD before the shuffle has pickled.
      return partitioner.numPartitions();
    } else if (value instanceof PythonFunction function) {
      return PythonCode.of(function);
    } else if (value instanceof Serializer serializer) {
      return SerializerChoice.configuredName(serializer);
    } else if (value instanceof SparkConf
        || value instanceof SparkSession
        || value instanceof PythonAccumulatorV2) {
      return value.getClass().getName();
    } else if (value instanceof AccumulatorV2<?, ?>) {
      throw NotReusableException.accumulator();
    } else if (value instanceof SerializedLambda lambda) {
      refuse(
          impureCalls.inMethod(
              lambda.getImplClass(), lambda.getImplMethodName() + lambda.getImplMethodSignature()));
      return value;
    }
    searchClass(value.getClass());
    return plans.shapeOf(value);
  }

  private void searchClass(Class<?> type) {
    if (searched.add(type) && !type.isArray() && CallSites.isJobs(type.getName())) {
      refuse(impureCalls.inClass(type.getName()));
    }
  }

  private static void refuse(Optional<String> impureCall) {
    if (impureCall.isPresent()) {
      throw new NotReusableException(
          "its code calls " + impureCall.get() + ", which gives other values in another attempt");
    }
  }
}

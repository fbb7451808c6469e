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
import org.apache.spark.api.python.PythonPartitioner;
import org.apache.spark.serializer.Serializer;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/**
 * Digests objects by serializing them, as Spark does to send them to a task, so that all that a
 * closure captured counts. What is numbered anew in every JVM is replaced by what it stands for.
 */
public final class ValueDigest extends ObjectOutputStream {
  private static final Pattern INCIDENTAL_SETTING =
      Pattern.compile("spark\\..*|fs\\.s3a\\..*|hadoop\\.tmp\\.dir");

  private final DigestRules rules;
  private final ImpureCalls impureCalls;
  private final List<String> inputs = new ArrayList<>();
  private final PlanShapes plans;
  private final Set<Class<?>> searched = new HashSet<>();

  private ValueDigest(OutputStream out, DigestRules rules, ImpureCalls impureCalls)
      throws IOException {
    super(out);
    this.rules = rules;
    this.plans = new PlanShapes(rules);
    this.impureCalls = impureCalls;
    enableReplaceObject(true);
  }

  public static String computation(
      DigestRules rules, ImpureCalls impureCalls, Consumer<ValueDigest> content) {
    return of(rules, impureCalls, content).computation();
  }

  static Digest of(DigestRules rules, ImpureCalls impureCalls, Consumer<ValueDigest> content) {
    MessageDigest sha = Text.sha256();
    try (ValueDigest out =
        new ValueDigest(
            new DigestOutputStream(OutputStream.nullOutputStream(), sha), rules, impureCalls)) {
      content.accept(out);
      out.flush();
      return new Digest(Text.hex(sha), Text.digest(out.inputs));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public ValueDigest add(@Nullable Object value) {
    try {
      writeObject(value);
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The same number for the same id, counted from 0 in each digest. */
  public Integer number(Object id) {
    return plans.number(id);
  }

  void addInputs(List<String> versions) {
    inputs.addAll(versions);
  }

  /** The fields that a task gets, of an object's classes below {@code base}. */
  public void addFields(Object owner, Class<?> base) {
    searchClass(owner.getClass());
    for (Class<?> type = owner.getClass(); type != base; type = type.getSuperclass()) {
      Class<?> declaring = type;
      Arrays.stream(type.getDeclaredFields())
          .filter(field -> (field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0)
          .map(Field::getName)
          .filter(rules::counts)
          .sorted()
          .forEach(name -> add(field(owner, declaring, name)));
    }
  }

  public static @Nullable Object field(Object owner, Class<?> declaring, String name) {
    try {
      Field field = declaring.getDeclaredField(name);
      field.setAccessible(true);
      return field.get(owner);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  public static String essentials(Configuration settings) {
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

  /** A plan may hold a class and no object of it, as the encoder of a bean does. */
  @Override
  protected void annotateClass(Class<?> type) {
    rules.uses(type);
  }

  @Override
  protected Object replaceObject(Object value) {
    Object standIn = rules.standIn(value, this);
    if (standIn != null) {
      return standIn;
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
    } else if (value instanceof SerializableConfiguration settings) {
      return essentials(settings.value());
    } else if (value instanceof PythonPartitioner partitioner) {
      // It holds the address of a Python function, which the RDD before the shuffle has pickled.
      return partitioner.numPartitions();
    } else if (value instanceof Serializer serializer) {
      return SerializerChoice.configuredName(serializer);
    } else if (value instanceof SparkConf
        || value instanceof SparkSession
        || value instanceof PythonAccumulatorV2) {
      return value.getClass().getName();
    } else if (value instanceof SerializedLambda lambda) {
      if (CallSites.isJobs(lambda.getImplClass().replace('/', '.'))) {
        rules.notice(DigestRules.Finding.JOB_CODE, lambda.getImplClass());
      }
      noticeImpure(
          impureCalls.inMethod(
              lambda.getImplClass(), lambda.getImplMethodName() + lambda.getImplMethodSignature()));
      return value;
    }
    searchClass(value.getClass());
    return plans.shapeOf(value);
  }

  private void searchClass(Class<?> type) {
    if (searched.add(type) && !type.isArray() && CallSites.isJobs(type.getName())) {
      rules.notice(DigestRules.Finding.JOB_CODE, type.getName());
      noticeImpure(impureCalls.inClass(type.getName()));
    }
  }

  private void noticeImpure(Optional<String> impureCall) {
    impureCall.ifPresent(
        call ->
            rules.notice(
                DigestRules.Finding.IMPURE,
                "its code calls " + call + ", which gives other values in another attempt"));
  }
}

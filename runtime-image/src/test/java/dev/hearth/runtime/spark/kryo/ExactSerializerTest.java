package dev.hearth.runtime.spark.kryo;

import static dev.hearth.runtime.spark.kryo.RoundTrips.ANY;
import static dev.hearth.runtime.spark.kryo.RoundTrips.byHearth;
import static dev.hearth.runtime.spark.kryo.RoundTrips.byJava;
import static dev.hearth.runtime.spark.kryo.RoundTrips.state;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.ImmutableList;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Serializable;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Period;
import java.util.ArrayList;
import java.util.Date;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.serializer.DeserializationStream;
import org.apache.spark.serializer.SerializationStream;
import org.apache.spark.serializer.SerializerInstance;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericRowWithSchema;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.execution.columnar.DefaultCachedBatch;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.apache.spark.util.collection.CompactBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import scala.Tuple2;

@SuppressWarnings({"serial", "UnusedMethod", "UnusedVariable", "JavaUtilDate"})
class ExactSerializerTest {
  static class Base {
    int inherited = 1;
  }

  static class Pojo extends Base implements Serializable {
    transient int cache = 5;
    Object link;
  }

  static final class Resolved implements Serializable {
    private Object readResolve() {
      return "resolved";
    }
  }

  record Pair(Object left, Object right) implements Serializable {}

  enum Body {
    ONE {}
  }

  interface Job extends Supplier<String>, Serializable {}

  record Handler(String answer) implements InvocationHandler, Serializable {
    @Override
    public Object invoke(Object proxy, Method method, Object[] arguments) {
      return answer;
    }
  }

  @Test
  void hotTypesStayInKryoAndArriveEqual() {
    UnsafeRow binary = new UnsafeRow(1);
    binary.pointTo(new byte[16], 16);
    StructType schema =
        new StructType().add("a", DataTypes.StringType).add("b", DataTypes.createDecimalType(9, 2));
    assertThat(schema.fieldIndex("b")).isOne();
    CompactBuffer<Object> group = new CompactBuffer<>(ANY);
    group.$plus$eq("a");
    List<Integer> many = IntStream.range(0, 100).boxed().toList();
    scala.collection.immutable.Map<Object, Object> map =
        scala.collection.immutable.Map$.MODULE$.empty();
    for (int key : many) {
      map = map.updated(key, "v");
    }
    for (Object value :
        List.of(
            new Tuple2<>(1, "a"),
            scala.Option.empty(),
            new Pojo(),
            new Pair(1L, 2.0),
            new String[] {"a", null},
            new double[][] {{1}},
            new ArrayList<>(many),
            new HashMap<>(Map.of(1, 2)),
            Specimens.scalaList(many),
            Specimens.scalaList(many).toVector(),
            Specimens.scalaList(many).toSet(),
            Specimens.scalaList(many).toBuffer(),
            map,
            group,
            binary,
            Body.ONE,
            new UUID(1, 2),
            new GenericRowWithSchema(new Object[] {"a", BigDecimal.TEN, new Timestamp(1)}, schema),
            new DefaultCachedBatch(
                1,
                new byte[][] {{1}},
                new GenericInternalRow(
                    new Object[] {UTF8String.fromString("a"), Decimal.apply(1)})),
            Vectors.dense(1, 2),
            Vectors.sparse(3, new int[] {1}, new double[] {2}))) {
      assertThat(RoundTrips.staysInKryo(value)).as(value.getClass().getName()).isTrue();
      assertThat(state(byHearth(value)))
          .as(value.getClass().getName())
          .isEqualTo(state(byJava(value)));
    }
  }

  @Test
  void anObjectIsMadeAsJavaMakesIt() {
    Pojo pojo = new Pojo();
    pojo.inherited = 2;
    Resolved resolved = new Resolved();
    pojo.link = new Object[] {resolved, resolved};

    Pojo copy = byHearth(pojo);

    assertThat(copy.inherited).isEqualTo(byJava(pojo).inherited).isOne();
    assertThat(copy.cache).isZero();
    assertThat((Object[]) copy.link).containsExactly("resolved", "resolved");
  }

  @Test
  void aJobThatAsksForKryoKeepsInheritedFieldsAndInitialisers() {
    Pojo pojo = new Pojo();
    pojo.inherited = 2;
    pojo.link = ImmutableList.of(1);

    Pojo copy = RoundTrips.copy(new ExactSerializer(RoundTrips.conf(), true).newInstance(), pojo);

    assertThat(List.of(copy.inherited, copy.cache, copy.link)).containsExactly(2, 5, List.of(1));
  }

  @Test
  void lambdasProxiesAndInnerClassesKeepWhatTheyCaptured() {
    assertThat(captors("kept"))
        .allSatisfy(job -> assertThat(byHearth(job).get()).isEqualTo("kept"));
  }

  private static List<Job> captors(String text) {
    return List.of(
        () -> text,
        new Job() {
          @Override
          public String get() {
            return text;
          }
        },
        (Job)
            Proxy.newProxyInstance(
                Job.class.getClassLoader(), new Class<?>[] {Job.class}, new Handler(text)));
  }

  @Test
  void aCycleMayPassThroughAnyKindOfObject() {
    for (Function<Object, Object> wrap :
        List.<Function<Object, Object>>of(
            part -> new Pair(part, part),
            part -> new Tuple2<>(part, 1),
            part -> new TreeMap<>(Map.of(1, part)),
            part -> new ArrayList<>(List.of(part)),
            part -> new HashSet<>(Set.of(part)))) {
      Pojo inner = new Pojo();
      inner.link = wrap.apply(inner);
      for (Object root : List.of(inner, inner.link)) {
        assertThat(state(byHearth(root))).isEqualTo(state(byJava(root)));
      }
    }
  }

  @Test
  void aClassIsFoundThroughTheThreadsLoader() throws Exception {
    ClassLoader own = Thread.currentThread().getContextClassLoader();
    SerializerInstance serializer =
        new ExactSerializer(RoundTrips.conf(), false).setDefaultClassLoader(own).newInstance();
    Class<?> type = new net.bytebuddy.ByteBuddy().subclass(Date.class).make().load(own).getLoaded();
    Object value = type.getConstructor().newInstance();
    Thread.currentThread().setContextClassLoader(type.getClassLoader());
    try {
      assertThat(RoundTrips.copy(serializer, value)).isEqualTo(value).isInstanceOf(type);
    } finally {
      Thread.currentThread().setContextClassLoader(own);
    }
  }

  /** Records are written as a shuffle writes them, and read in another order. */
  @ParameterizedTest
  @ValueSource(strings = {"true", "false"})
  void randomRecordsArriveEqualAndCanBeRelocated(String unsafe) {
    ExactSerializer serializer =
        new ExactSerializer(RoundTrips.conf().set("spark.kryo.unsafe", unsafe), false);
    Random random = new Random(7);
    List<Object> records =
        Stream.generate(() -> graph(random, 3, new ArrayList<>())).limit(1000).toList();
    List<byte[]> pieces = new ArrayList<>();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (SerializationStream out = serializer.newInstance().serializeStream(bytes)) {
      for (Object record : records) {
        out.writeObject(record, ANY).flush();
        pieces.add(0, bytes.toByteArray());
        bytes.reset();
      }
    }
    pieces.forEach(bytes::writeBytes);

    assertThat(serializer.supportsRelocationOfSerializedObjects()).isTrue();
    try (DeserializationStream in =
        serializer.newInstance().deserializeStream(new ByteArrayInputStream(bytes.toByteArray()))) {
      for (int i = records.size() - 1; i >= 0; i--) {
        assertThat(state(in.readObject(ANY)))
            .as("record %d", i)
            .isEqualTo(state(byJava(records.get(i))));
      }
      assertThatThrownBy(() -> in.readObject(ANY)).isInstanceOf(java.io.EOFException.class);
    }
  }

  private static Object graph(Random random, int depth, List<Object> earlier) {
    Supplier<Object> part = () -> graph(random, depth - 1, earlier);
    long millis = random.nextLong() >> 20;
    Object value =
        switch (random.nextInt(depth == 0 ? 12 : 20)) {
          case 0 -> earlier.isEmpty() ? "" : earlier.get(random.nextInt(earlier.size()));
          case 1 -> "\ud800" + (char) random.nextInt(1 << 16) + "\0";
          case 2 ->
              Timestamp.from(Instant.ofEpochSecond(millis / 1000, random.nextInt(1_000_000_000)));
          case 3 ->
              BigDecimal.valueOf(random.nextLong() >> random.nextInt(64), random.nextInt(9) - 4);
          case 4 ->
              LocalDateTime.of(
                  LocalDate.ofEpochDay(random.nextInt()), LocalTime.ofNanoOfDay(Math.abs(millis)));
          case 5 -> random.longs(random.nextInt(700)).toArray();
          case 6 ->
              List.of(new java.sql.Date(millis), new java.sql.Time(millis), new Date(millis))
                  .get(random.nextInt(3));
          case 7 -> Duration.ofMillis(millis);
          case 8 -> Instant.ofEpochMilli(millis);
          case 9 -> Period.of(random.nextInt(), random.nextInt(), random.nextInt());
          case 10 ->
              random
                  .ints(random.nextInt(60))
                  .boxed()
                  .collect(Collectors.toCollection(HashSet::new));
          case 11 -> LocalTime.ofSecondOfDay(60L * random.nextInt(1440) + 1);
          case 12, 13 -> new Tuple2<>(part.get(), part.get());
          case 14 -> new Pair(part.get(), part.get());
          case 15 -> Specimens.scalaList(List.of(part.get(), part.get()));
          case 16 -> ImmutableList.of(part.get(), part.get());
          case 17 -> new Object[] {part.get(), null, part.get()};
          default -> {
            Map<Integer, Object> map =
                random.nextBoolean()
                    ? new HashMap<>(256)
                    : new LinkedHashMap<>(
                        4, random.nextInt(4) == 0 ? 2 : 0.75f, random.nextInt(4) == 0);
            Object shared = part.get();
            random.ints(random.nextInt(60)).forEach(key -> map.put(key, shared));
            yield map;
          }
        };
    earlier.add(value);
    return value;
  }
}

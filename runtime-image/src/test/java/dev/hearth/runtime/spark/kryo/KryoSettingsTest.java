package dev.hearth.runtime.spark.kryo;

import static dev.hearth.runtime.spark.kryo.RoundTrips.ANY;
import static dev.hearth.runtime.spark.kryo.RoundTrips.byHearth;
import static dev.hearth.runtime.spark.kryo.RoundTrips.conf;
import static dev.hearth.runtime.spark.kryo.RoundTrips.copy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import com.google.common.collect.ImmutableList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.concurrent.atomic.LongAdder;
import org.apache.spark.SparkConf;
import org.apache.spark.serializer.KryoRegistrator;
import org.apache.spark.serializer.KryoSerializer;
import org.apache.spark.serializer.SerializerInstance;
import org.junit.jupiter.api.Test;
import scala.Tuple2;

/** What only Kryo can do, and what a job tells it. */
@SuppressWarnings("serial")
class KryoSettingsTest {
  private static final String SERIALIZER = "spark.serializer";
  private static final String KRYO = KryoSerializer.class.getName();

  static final class NotSerializable {
    Object content;

    NotSerializable(Object content) {
      this.content = content;
    }
  }

  static final class Marked implements Serializable {
    String by = "nobody";
  }

  public static final class Registrator implements KryoRegistrator {
    @Override
    public void registerClasses(Kryo kryo) {
      kryo.register(LongAdder.class);
      kryo.register(
          Marked.class,
          new Serializer<Marked>() {
            @Override
            public void write(Kryo kryo, Output output, Marked value) {}

            @Override
            public Marked read(Kryo kryo, Input input, Class<Marked> type) {
              Marked marked = new Marked();
              marked.by = "the job";
              return marked;
            }
          },
          5000);
    }
  }

  private static LongAdder adder() {
    LongAdder adder = new LongAdder();
    adder.add(42);
    return adder;
  }

  @Test
  void aClassThatIsNotSerializableTravelsInsideAnyCollection() {
    NotSerializable value =
        new NotSerializable(new Object[] {adder(), "x".repeat(5000), Optional.of(1)});
    for (List<NotSerializable> list :
        List.of(
            new ArrayList<>(List.of(value, value)),
            List.of(value, value),
            ImmutableList.of(value, value))) {
      List<NotSerializable> copy = byHearth(list);

      assertThat(copy.get(0)).isSameAs(copy.get(1));
      assertThat(Arrays.toString((Object[]) copy.get(0).content))
          .isEqualTo(Arrays.toString((Object[]) value.content));
    }
  }

  @Test
  void aCycleThroughAClassThatIsNotSerializableIsClosed() {
    NotSerializable node = new NotSerializable("");
    node.content = new TreeMap<>(Map.of(1, node));

    for (Object copy : List.of(byHearth(node), ((Map<?, ?>) byHearth(node.content)).get(1))) {
      assertThat(((Map<?, ?>) ((NotSerializable) copy).content).get(1)).isSameAs(copy);
    }
  }

  @Test
  void aJobsOwnSerializerWinsAndABareRegistrationLosesNothing() {
    SerializerInstance serializer =
        new ExactSerializer(
                conf()
                    .set(
                        ExactSerializer.REGISTRATORS,
                        ModernJava.class.getName() + "," + Registrator.class.getName()),
                false)
            .newInstance();

    assertThat(copy(serializer, new Marked()).by).isEqualTo("the job");
    assertThat(copy(serializer, ImmutableList.of(new Marked())).get(0).by).isEqualTo("the job");
    assertThat(copy(serializer, adder()).sum()).isEqualTo(42);
  }

  @Test
  void requiredRegistrationAsksForWhatPlainKryoAsksFor() {
    SerializerInstance strict =
        new ExactSerializer(
                conf()
                    .set("spark.kryo.registrationRequired", "true")
                    .set("spark.kryo.classesToRegister", LongAdder.class.getName()),
                false)
            .newInstance();
    scala.math.BigDecimal decimal = scala.math.BigDecimal.exact("1.5");

    assertThat(copy(strict, adder()).sum()).isEqualTo(42);
    assertThat((Object) copy(strict, decimal)).isEqualTo(decimal);
    for (Object stranger : List.of(new Marked(), new DoubleAdder(), new NotSerializable(""))) {
      assertThatThrownBy(() -> copy(strict, new Tuple2<>(1, stranger)))
          .hasMessageContaining("Class is not registered: " + stranger.getClass().getName());
    }
  }

  @Test
  void theBufferHasNoLimitUnlessTheJobSetsOne() {
    byte[] large = new byte[65 << 20];
    SparkConf limited = conf().set("spark.kryoserializer.buffer.max", "1m");

    assertThat(copy(new ExactSerializer(conf(), false).newInstance(), large).length)
        .isEqualTo(large.length);
    for (Object value : List.of(large, List.of(large))) {
      assertThatThrownBy(
              () -> new ExactSerializer(limited, false).newInstance().serialize(value, ANY))
          .hasMessageContaining("Buffer overflow");
    }
  }

  @Test
  void onlyAJobWhoseCodeChoosesKryoGetsSparks() {
    assertThat(encoding(Set.of(), Map.of())).isEqualTo("exact-kryo-1");
    assertThat(encoding(Set.of(SERIALIZER), Map.of())).isEqualTo("stated-kryo-1");
    assertThat(encoding(Set.of(), Map.of(SERIALIZER, KRYO))).isEqualTo(KRYO);
  }

  private static String encoding(Set<String> enforced, Map<String, String> inCode) {
    Map<String, String> launched = new HashMap<>(Map.of(SERIALIZER, KRYO));
    SerializerChoice.withholdDefault(launched, enforced);
    SparkConf conf = conf();
    launched.forEach(conf::set);
    inCode.forEach(conf::set);
    SerializerChoice.choose(conf, enforced);
    assertThat(conf.get(SERIALIZER)).isEqualTo(KRYO);
    return StoredRecords.encoding(
        (KryoSerializer) SerializerChoice.replace(new KryoSerializer(conf), conf));
  }
}

package dev.hearth.runtime.spark.kryo;

import static dev.hearth.runtime.spark.kryo.RoundTrips.ANY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.apache.spark.SparkConf;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.serializer.KryoSerializer;
import org.junit.jupiter.api.Test;
import scala.Tuple2;

class StoredRecordsTest {
  // Written by Hearth 0.1.0 on Spark 4.3, whose numbers for classes they hold.
  private static final String SOUND =
      "SAECAQAAAAMBgmEBAGphdmEudXRpbC5JbW11dGFibGVDb2xsZWN0aW9ucyRMaXN0MbIBAgkBAAAAAAAA"
          + "AAkCAAAAAAAAAAEAamF2YS51dGlsLkhhc2hNYfABAQAAAAMBgmsKAAAAAAAABEB1AQEAAAAAAAAAAgAA"
          + "AAAAAAABAGphdmEudGltZS5Mb2NhbERhdOUB5AcAAAIdhQIBAQMAAAAAAADwPwAAAAAAAABA";
  private static final String ADDER =
      "SAECAQAAAAEAamF2YS51dGlsLmNvbmN1cnJlbnQuYXRvbWljLkxvbmdBZGRl8gE=";
  private static final String MULTIMAP =
      "AQBjb20uZ29vZ2xlLmNvbW1vbi5jb2xsZWN0LkFycmF5TGlzdE11bHRpbWHwAQ==";
  private static final String PLAIN = KryoSerializer.class.getName();

  private final SparkConf conf = RoundTrips.conf();
  private final ExactSerializer current = new ExactSerializer(conf, false);

  private Callable<Object> earlier(String base64) {
    return StoredRecords.reader(
        PLAIN, current, conf, new ByteArrayInputStream(Base64.getDecoder().decode(base64)));
  }

  @Test
  void whatPlainKryoStoredIsReadRight() throws Exception {
    Callable<Object> in = earlier(SOUND);

    assertThat(List.of(in.call(), in.call(), in.call(), in.call(), in.call(), in.call()))
        .containsExactly(
            new Tuple2<>(1, "a"),
            List.of(1L, 2L),
            Map.of("k", 2.5),
            new UUID(1, 2),
            LocalDate.of(2020, 2, 29),
            Vectors.dense(1, 2));
  }

  @Test
  void whatPlainKryoStoredEmptyIsRefused() {
    assertThatThrownBy(() -> earlier(ADDER).call())
        .isInstanceOf(LostStateException.class)
        .hasMessageContaining("LongAdder");
    assertThatThrownBy(() -> earlier(MULTIMAP).call())
        .isInstanceOf(LostStateException.class)
        .hasMessageContaining("ArrayListMultimap");
  }

  @SuppressWarnings({"serial", "UnusedVariable"})
  static final class Tagged extends ArrayList<Integer> {
    String tag;
  }

  @Test
  void whatPlainKryoStoredInPartOrCannotReadIsRefused() {
    for (Object value :
        List.of(
            new Tagged(),
            new EnumMap<>(Map.of(TimeUnit.DAYS, 1)),
            scala.collection.immutable.Map$.MODULE$.empty().withDefaultValue(1))) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      new KryoSerializer(conf).newInstance().serializeStream(bytes).writeObject(value, ANY).close();

      assertThatThrownBy(
              () -> earlier(Base64.getEncoder().encodeToString(bytes.toByteArray())).call())
          .as(value.getClass().getName())
          .isInstanceOf(LostStateException.class);
    }
  }

  @Test
  void newRecordsAreReadWhateverTheNextAttemptUsesAndPlainKryoCannotMisreadThem() throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Object record = new Tuple2<>(1, new TreeSet<>(Set.of(2)));
    StoredRecords.writer(current, bytes).writeObject(record, ANY).close();
    KryoSerializer plain = new KryoSerializer(conf);

    for (KryoSerializer next : List.of(current, new ExactSerializer(conf, true), plain)) {
      InputStream in = new ByteArrayInputStream(bytes.toByteArray());
      assertThat(StoredRecords.reader(StoredRecords.encoding(current), next, conf, in).call())
          .isEqualTo(record);
    }
    assertThatThrownBy(
            () -> plain.newInstance().deserialize(ByteBuffer.wrap(bytes.toByteArray()), ANY))
        .hasMessageContaining("unregistered class ID");
  }
}

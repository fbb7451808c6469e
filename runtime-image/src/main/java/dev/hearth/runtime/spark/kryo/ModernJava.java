package dev.hearth.runtime.spark.kryo;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.serializer.KryoRegistrator;

/**
 * Spark's Kryo is older than records and {@code List.of}, and fails on both. Fingerprints hold this
 * class's name, and stored checkpoints its bytes, so neither may change.
 */
public final class ModernJava implements KryoRegistrator {
  @Override
  public void registerClasses(Kryo kryo) {
    kryo.addDefaultSerializer(Record.class, RecordSerializer.class);
    Stream.of(
            List.of(),
            List.of(1),
            List.of(1, 2, 3).subList(0, 2),
            Set.of(),
            Set.of(1),
            Map.of(),
            Map.of(1, 1))
        .forEach(
            example -> kryo.addDefaultSerializer(example.getClass(), new ImmutableSerializer()));
    Stream.of(
            Collections.unmodifiableCollection(new ArrayList<>()),
            Collections.unmodifiableMap(new HashMap<>()))
        .forEach(example -> kryo.addDefaultSerializer(example.getClass(), new JavaSerializer()));
  }
}

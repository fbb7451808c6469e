package dev.hearth.runtime.spark.kryo;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** For what {@code List.of}, {@code Set.of}, {@code Map.of} and {@code Stream.toList} return. */
final class ImmutableSerializer extends Serializer<Object> {
  @Override
  public void write(Kryo kryo, Output output, Object value) {
    Object[] items =
        value instanceof Map<?, ?> map
            ? map.entrySet().stream()
                .flatMap(entry -> Stream.of(entry.getKey(), entry.getValue()))
                .toArray()
            : ((Collection<?>) value).toArray();
    output.writeVarInt(items.length, true);
    for (Object item : items) {
      kryo.writeClassAndObject(output, item);
    }
  }

  @Override
  public Object read(Kryo kryo, Input input, Class<Object> type) {
    Object[] items = new Object[input.readVarInt(true)];
    Arrays.setAll(items, i -> kryo.readClassAndObject(input));
    if (Map.class.isAssignableFrom(type)) {
      return IntStream.range(0, items.length / 2)
          .boxed()
          .collect(Collectors.toUnmodifiableMap(i -> items[2 * i], i -> items[2 * i + 1]));
    }
    return Set.class.isAssignableFrom(type) ? Set.of(items) : Arrays.stream(items).toList();
  }
}

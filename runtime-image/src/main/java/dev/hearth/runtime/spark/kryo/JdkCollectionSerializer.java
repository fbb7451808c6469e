package dev.hearth.runtime.spark.kryo;

import static java.util.Objects.requireNonNull;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.lang.reflect.Field;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.Map;
import java.util.function.IntFunction;

/**
 * The JDK's most used collections, and none of their subclasses. A hash table gets the size that
 * its {@code readObject} would give it, because that decides the order of its elements.
 */
final class JdkCollectionSerializer extends Serializer<Object> {
  private static final float LOAD = 0.75f;
  private static final Field LOAD_FACTOR = field(HashMap.class, "loadFactor");
  private static final Field ACCESS_ORDER = field(LinkedHashMap.class, "accessOrder");
  private static final Field MAP_OF_SET = field(HashSet.class, "map");
  private static final boolean ROUNDS_UP = Runtime.version().feature() >= 19;

  @SuppressWarnings("JdkObsolete")
  private static final Map<Class<?>, IntFunction<Object>> FACTORIES =
      Map.of(
          ArrayList.class, ArrayList::new,
          LinkedList.class, size -> new LinkedList<>(),
          ArrayDeque.class, ArrayDeque::new,
          HashSet.class, size -> new HashSet<>((int) (size * (1 / LOAD))),
          LinkedHashSet.class, size -> new LinkedHashSet<>((int) (size * (1 / LOAD))),
          HashMap.class, size -> size == 0 ? new HashMap<>() : new HashMap<>(mapCapacity(size)),
          LinkedHashMap.class,
              size -> size == 0 ? new LinkedHashMap<>() : new LinkedHashMap<>(mapCapacity(size)));

  private final IntFunction<Object> factory;

  JdkCollectionSerializer(Class<?> type) {
    factory = requireNonNull(FACTORIES.get(type));
  }

  static boolean handles(Class<?> type) {
    return FACTORIES.containsKey(type);
  }

  /** False for a table with a load factor of its own, or in the order of access. */
  static boolean hasDefaultSettings(Object value) {
    try {
      Object table = value instanceof HashSet ? MAP_OF_SET.get(value) : value;
      return !(table instanceof HashMap)
          || (LOAD_FACTOR.getFloat(table) == LOAD
              && !(table instanceof LinkedHashMap && ACCESS_ORDER.getBoolean(table)));
    } catch (IllegalAccessException e) {
      throw new KryoException(e);
    }
  }

  @Override
  public void write(Kryo kryo, Output output, Object value) {
    if (value instanceof Map<?, ?> map) {
      output.writeVarInt(map.size(), true);
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        kryo.writeClassAndObject(output, entry.getKey());
        kryo.writeClassAndObject(output, entry.getValue());
      }
    } else {
      Collection<?> items = (Collection<?>) value;
      output.writeVarInt(items.size(), true);
      for (Object item : items) {
        kryo.writeClassAndObject(output, item);
      }
    }
  }

  @Override
  @SuppressWarnings("unchecked") // The factories make collections of any objects.
  public Object read(Kryo kryo, Input input, Class<Object> type) {
    int size = input.readVarInt(true);
    Object value = factory.apply(size);
    kryo.reference(value);
    for (int i = 0; i < size; i++) {
      Object item = kryo.readClassAndObject(input);
      if (value instanceof HashMap) {
        ((Map<Object, Object>) value).put(item, kryo.readClassAndObject(input));
      } else {
        ((Collection<Object>) value).add(item);
      }
    }
    return value;
  }

  private static int mapCapacity(int size) {
    return Math.max(
        16, ROUNDS_UP ? (int) Math.ceil(size / (double) LOAD) : (int) (size / LOAD + 1));
  }

  private static Field field(Class<?> type, String name) {
    try {
      Field field = type.getDeclaredField(name);
      field.setAccessible(true);
      return field;
    } catch (NoSuchFieldException e) {
      throw new IllegalStateException(e);
    }
  }
}

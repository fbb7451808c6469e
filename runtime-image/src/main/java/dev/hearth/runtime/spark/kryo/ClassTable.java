package dev.hearth.runtime.spark.kryo;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.Registration;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import com.esotericsoftware.kryo.util.DefaultClassResolver;
import com.esotericsoftware.kryo.util.IntMap;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the class of an object, by name or by the number that plain Kryo has for it. */
final class ClassTable extends DefaultClassResolver {
  private static final Map<String, Class<?>> PRIMITIVES =
      Stream.<Class<?>>of(
              boolean.class,
              byte.class,
              char.class,
              short.class,
              int.class,
              long.class,
              float.class,
              double.class,
              void.class)
          .collect(Collectors.toMap(Class::getName, type -> type));

  /** Kryo writes an id after its two marks, for null and for a name. */
  private static final int MARKS = 2;

  private final Kryo plain;
  private final Map<String, Class<?>> byName = new HashMap<>(PRIMITIVES);
  private final IntMap<Registration> byId = new IntMap<>();

  ClassTable(Kryo plain) {
    this.plain = plain;
    byId.put(Route.NAMELESS, Router.NAMELESS);
  }

  static void writeRestart(Output output) {
    output.writeVarInt(Route.RESTART + MARKS, true);
  }

  @Override
  public @Nullable Registration readClass(Input input) {
    int mark = input.readVarInt(true);
    if (mark == Kryo.NULL) {
      return null;
    }
    int id = mark - MARKS;
    if (id == NAME) {
      return readName(input);
    }
    if (id == Route.RESTART) {
      throw ExactKryo.RESTART;
    }
    Registration route = byId.get(id);
    if (route == null) {
      Registration known = plain.getRegistration(id - Route.ID_OFFSET);
      if (known == null) {
        throw new KryoException("Encountered unregistered class ID: " + (id - Route.ID_OFFSET));
      }
      route = kryo.getRegistration(known.getType());
      byId.put(id, route);
    }
    return route;
  }

  @Override
  protected Class<?> getTypeByName(String name) {
    Class<?> type = byName.get(name);
    if (type == null) {
      type = load(name);
      byName.put(name, type);
    }
    return type;
  }

  /** Spark pools its Kryos, so the thread may have a newer loader than this one was made with. */
  private Class<?> load(String name) {
    for (ClassLoader loader :
        Arrays.asList(
            kryo.getClassLoader(),
            Thread.currentThread().getContextClassLoader(),
            ClassTable.class.getClassLoader())) {
      try {
        return Class.forName(name, false, loader);
      } catch (ClassNotFoundException e) {
        // The next loader may have it.
      }
    }
    throw new KryoException("Unable to find class: " + name, new ClassNotFoundException(name));
  }
}

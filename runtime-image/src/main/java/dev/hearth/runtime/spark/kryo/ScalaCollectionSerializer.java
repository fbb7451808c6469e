package dev.hearth.runtime.spark.kryo;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.lang.reflect.Method;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import scala.collection.Iterator;
import scala.collection.mutable.Builder;

/** Scala's most used collections, whose own serialization also feeds the elements to a builder. */
final class ScalaCollectionSerializer extends Serializer<scala.collection.Iterable<?>> {
  private static final Set<String> SEALED =
      Set.of(
          "scala.collection.immutable.List",
          "scala.collection.immutable.Vector",
          "scala.collection.immutable.HashMap",
          "scala.collection.immutable.HashSet");
  private static final Set<String> EXACT =
      Set.of("scala.collection.mutable.ArrayBuffer", "scala.collection.mutable.ListBuffer");

  private final Object companion;
  private final Method newBuilder;

  private ScalaCollectionSerializer(String family) {
    try {
      Class<?> type = Class.forName(family + "$");
      companion = type.getField("MODULE$").get(null);
      newBuilder = type.getMethod("newBuilder");
    } catch (ReflectiveOperationException e) {
      throw new KryoException(e);
    }
  }

  static Optional<ScalaCollectionSerializer> of(Class<?> type) {
    return Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
        .map(Class::getName)
        .filter(name -> SEALED.contains(name) || EXACT.contains(type.getName()))
        .filter(
            name ->
                type.getName().startsWith("scala.collection.") && SerialForm.replacesItself(type))
        .findFirst()
        .map(ScalaCollectionSerializer::new);
  }

  @Override
  public void write(Kryo kryo, Output output, scala.collection.Iterable<?> items) {
    output.writeVarInt(items.size(), true);
    for (Iterator<?> each = items.iterator(); each.hasNext(); ) {
      kryo.writeClassAndObject(output, each.next());
    }
  }

  @Override
  @SuppressWarnings("unchecked") // A builder takes any object.
  public scala.collection.Iterable<?> read(
      Kryo kryo, Input input, Class<scala.collection.Iterable<?>> type) {
    try {
      Builder<Object, ?> builder = (Builder<Object, ?>) newBuilder.invoke(companion);
      for (int left = input.readVarInt(true); left > 0; left--) {
        builder.$plus$eq(kryo.readClassAndObject(input));
      }
      return (scala.collection.Iterable<?>) builder.result();
    } catch (ReflectiveOperationException e) {
      throw new KryoException(e);
    }
  }
}

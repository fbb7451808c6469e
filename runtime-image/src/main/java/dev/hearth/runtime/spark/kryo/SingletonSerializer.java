package dev.hearth.runtime.spark.kryo;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.util.Optional;

/** A Scala {@code object} that Java's serialization resolves to the reader's own instance. */
final class SingletonSerializer extends Serializer<Object> {
  private static final ClassValue<Optional<SingletonSerializer>> FOUND =
      new ClassValue<>() {
        @Override
        protected Optional<SingletonSerializer> computeValue(Class<?> type) {
          try {
            Object instance = type.getDeclaredField("MODULE$").get(null);
            return type.isInstance(instance) && resolvesToItself(instance)
                ? Optional.of(new SingletonSerializer(instance))
                : Optional.empty();
          } catch (ReflectiveOperationException | IOException | RuntimeException e) {
            return Optional.empty();
          }
        }
      };

  private final Object instance;

  private SingletonSerializer(Object instance) {
    this.instance = instance;
  }

  static Optional<SingletonSerializer> of(Class<?> type) {
    return type.getName().endsWith("$") ? FOUND.get(type) : Optional.empty();
  }

  @Override
  public void write(Kryo kryo, Output output, Object value) {}

  @Override
  public Object read(Kryo kryo, Input input, Class<Object> type) {
    return instance;
  }

  @SuppressWarnings("ReferenceEquality")
  private static boolean resolvesToItself(Object instance)
      throws IOException, ClassNotFoundException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(instance);
    }
    try (ObjectInputStream in =
        new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())) {
          @Override
          protected Class<?> resolveClass(ObjectStreamClass type)
              throws IOException, ClassNotFoundException {
            try {
              return Class.forName(type.getName(), false, instance.getClass().getClassLoader());
            } catch (ClassNotFoundException e) {
              return super.resolveClass(type);
            }
          }
        }) {
      return in.readObject() == instance;
    }
  }
}

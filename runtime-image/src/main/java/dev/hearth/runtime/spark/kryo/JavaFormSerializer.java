package dev.hearth.runtime.spark.kryo;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.io.IOException;
import java.io.InvalidClassException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Java's serialization inside Kryo's stream. An object in it that only Kryo can carry, or that has
 * a Kryo serializer of its own, goes back to Kryo.
 */
final class JavaFormSerializer extends Serializer<Object> {
  private static final int BUFFER = 512;

  /**
   * A hash of a class's fields. With its name, it stands for the long description that Java writes.
   */
  private static final ClassValue<Integer> LAYOUTS =
      new ClassValue<>() {
        @Override
        protected Integer computeValue(Class<?> type) {
          return Arrays.toString(ObjectStreamClass.lookupAny(type).getFields()).hashCode();
        }
      };

  @Override
  public void write(Kryo kryo, Output output, Object value) {
    try {
      // writeObject leaves nothing buffered, and a flush would reach the file below.
      new Writer((ExactKryo) kryo, output).writeObject(value);
    } catch (IOException e) {
      throw new KryoException(e);
    }
  }

  @Override
  public Object read(Kryo kryo, Input input, Class<Object> type) {
    try {
      return new Reader((ExactKryo) kryo, input).readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new KryoException(e);
    }
  }

  private static final class Writer extends ObjectOutputStream {
    private final ExactKryo kryo;

    Writer(ExactKryo kryo, Output output) throws IOException {
      super(output);
      this.kryo = kryo;
      enableReplaceObject(true);
    }

    @Override
    protected void writeStreamHeader() {}

    @Override
    protected void writeClassDescriptor(ObjectStreamClass type) throws IOException {
      writeUTF(type.getName());
      writeInt(LAYOUTS.get(type.forClass()));
    }

    @Override
    protected @Nullable Object replaceObject(@Nullable Object value) {
      return value != null && kryo.needsKryo(value.getClass()) ? new KryoPart(value) : value;
    }
  }

  private static final class Reader extends ObjectInputStream {
    private final ExactKryo kryo;

    Reader(ExactKryo kryo, Input input) throws IOException {
      super(input);
      this.kryo = kryo;
    }

    @Override
    protected void readStreamHeader() {}

    @Override
    protected ObjectStreamClass readClassDescriptor() throws IOException {
      Class<?> type = kryo.classes().getTypeByName(readUTF());
      if (readInt() != LAYOUTS.get(type)) {
        throw new InvalidClassException(type.getName(), "it had other fields when it was written");
      }
      return ObjectStreamClass.lookupAny(type);
    }

    @Override
    protected Class<?> resolveClass(ObjectStreamClass type) {
      return type.forClass();
    }

    @Override
    @SuppressWarnings("deprecation") // Java's stream asks for the class, not for an instance.
    protected Class<?> resolveProxyClass(String[] names) {
      Class<?>[] interfaces =
          Arrays.stream(names).map(kryo.classes()::getTypeByName).toArray(Class<?>[]::new);
      ClassLoader loader =
          Arrays.stream(interfaces)
              .filter(type -> !Modifier.isPublic(type.getModifiers()))
              .map(Class::getClassLoader)
              .filter(Objects::nonNull)
              .findFirst()
              .orElse(kryo.getClassLoader());
      return Proxy.getProxyClass(loader, interfaces);
    }
  }

  /** Stands in Java's stream for an object that Kryo writes. */
  private static final class KryoPart implements Serializable {
    private static final long serialVersionUID = 1;

    private transient Object value;

    KryoPart(Object value) {
      this.value = value;
    }

    private void writeObject(ObjectOutputStream out) throws IOException {
      Output output = new Output(out, BUFFER);
      ((Writer) out).kryo.writeClassAndObject(output, value);
      out.write(output.getBuffer(), 0, output.position());
    }

    private void readObject(ObjectInputStream in) {
      value = ((Reader) in).kryo.readClassAndObject(new Input(in, BUFFER));
    }

    private Object readResolve() {
      return value;
    }
  }
}

package dev.hearth.runtime.spark.kryo;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.Registration;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import com.esotericsoftware.kryo.util.DefaultClassResolver;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A Kryo that gives what Java's serialization gives.
 *
 * <p>A record that turns out to hold an object which needs Java starts again, and all of it is
 * written in Java's form. So its shared references and cycles never cross between two formats.
 * Below a serializer that is not Hearth's there is no way back, and only that object takes Java's
 * form.
 */
final class ExactKryo extends Kryo {
  /** Unwinds to the top of a record. It has no stack trace and no state, so one is enough. */
  @SuppressWarnings("StaticAssignmentOfThrowable")
  static final Restart RESTART = new Restart();

  private static final JavaFormSerializer JAVA = new JavaFormSerializer();

  /** Keeps the record itself out of Kryo's references, where it would be unfinished. */
  private static final Serializer<Object[]> WHOLE_RECORD =
      new Serializer<>() {
        @Override
        public void write(Kryo kryo, Output output, Object[] box) {
          JAVA.write(kryo, output, box[0]);
        }

        @Override
        public Object[] read(Kryo kryo, Input input, Class<Object[]> type) {
          return new Object[] {JAVA.read(kryo, input, Object.class)};
        }
      };

  private final Kryo plain;
  private final Router router;
  private final ClassTable classes;
  private final ReferenceTable referenceTable;
  private final boolean strict;
  private final IdentityHashMap<Class<?>, Route> routes = new IdentityHashMap<>();
  private Class<?> lastType = JavaFormSerializer.class;
  private Route lastRoute = Router.NAMELESS;
  private boolean mayRestart;
  private boolean exposed;

  static final class Restart extends RuntimeException {
    private static final long serialVersionUID = 1;

    private Restart() {
      super("A record in Java's form began inside another record", null, false, false);
    }
  }

  /**
   * {@code plain} is Spark's Kryo with the job's registrations, and belongs to this from now on.
   */
  ExactKryo(Kryo plain, ExactSerializer.Options options) {
    super(new ClassTable(plain), new ReferenceTable());
    this.plain = plain;
    classes = (ClassTable) getClassResolver();
    referenceTable = (ReferenceTable) getReferenceResolver();
    router = new Router(this, plain, options);
    strict = plain.isRegistrationRequired();
    plain.setRegistrationRequired(false);
    setReferences(plain.getReferences());
    setClassLoader(plain.getClassLoader());
  }

  ClassTable classes() {
    return classes;
  }

  ReferenceTable referenceTable() {
    return referenceTable;
  }

  boolean needsKryo(Class<?> type) {
    return getRegistration(type).kind == Route.Kind.KRYO;
  }

  @Override
  @SuppressWarnings("rawtypes") // As Kryo declares it.
  public Route getRegistration(Class type) {
    if (type != lastType) {
      Route route = routes.get(type);
      if (route == null) {
        route = router.route(type);
        routes.put(type, route);
      }
      lastType = type;
      lastRoute = route;
    }
    return lastRoute;
  }

  @Override
  public <T> T newInstance(Class<T> type) {
    return plain.newInstance(type);
  }

  @Override
  @SuppressWarnings("rawtypes") // As Kryo declares it.
  public Registration writeClass(Output output, @Nullable Class type) {
    if (strict && type != null) {
      requireRegistered(type);
    }
    return super.writeClass(output, type);
  }

  @Override
  public void writeClassAndObject(Output output, @Nullable Object value) {
    if (value == null) {
      super.writeClassAndObject(output, null);
    } else if (getDepth() == 0) {
      writeRecord(output, value);
    } else {
      writePart(output, value);
    }
  }

  @Override
  public Object readClassAndObject(Input input) {
    if (getDepth() > 0) {
      return super.readClassAndObject(input);
    }
    try {
      return super.readClassAndObject(input);
    } catch (Restart e) {
      return readObject(input, Object[].class, WHOLE_RECORD)[0];
    }
  }

  private void writeRecord(Output output, Object value) {
    int start = output.position();
    long flushed = output.total() - start;
    mayRestart = true;
    exposed = false;
    try {
      writePart(output, value);
    } catch (Restart e) {
      mayRestart = false;
      // What has left the buffer cannot be taken back: the reader reads it, and drops it at the
      // mark.
      if (output.total() - output.position() == flushed) {
        output.setPosition(start);
      }
      ClassTable.writeRestart(output);
      writeObject(output, new Object[] {value}, WHOLE_RECORD);
    } finally {
      mayRestart = false;
    }
  }

  private void writePart(Output output, Object value) {
    Route route = getRegistration(value.getClass());
    if (mayRestart && (route.needsJava(value, referenceTable) || referenceTable.isFull())) {
      if (strict) {
        requireRegistered(value.getClass());
      }
      throw RESTART;
    }
    boolean couldRestart = mayRestart;
    boolean wasExposed = exposed;
    mayRestart &= route.kind == Route.Kind.EXACT;
    exposed |= route.exposesFields;
    super.writeClassAndObject(output, value);
    mayRestart = couldRestart;
    exposed = wasExposed;
  }

  /** The insides of Scala's and the JDK's classes count only where plain Kryo would meet them. */
  private void requireRegistered(Class<?> type) {
    boolean builtIn =
        type.isArray() || type.getModule().isNamed() || type.getName().startsWith("scala.");
    if (getRegistration(type).getId() == DefaultClassResolver.NAME && !(exposed && builtIn)) {
      throw new IllegalArgumentException(unregisteredClassMessage(type));
    }
  }
}

package dev.hearth.runtime.spark.kryo;

import com.esotericsoftware.kryo.Registration;
import com.esotericsoftware.kryo.Serializer;
import java.lang.reflect.Array;
import java.lang.reflect.Proxy;

/** How the objects of one class travel. */
final class Route extends Registration {
  enum Kind {
    /** A serializer whose result is the one that Java's serialization would give. */
    EXACT,
    /** Java's serialization. */
    JAVA,
    /** What plain Kryo does: Java cannot carry the class, or the job chose its serializer. */
    KRYO
  }

  /** Takes the place of a class's id: the record starts again, in Java's form. */
  static final int RESTART = 0;

  /** For lambdas and proxies, whose classes have no name that another JVM knows. */
  static final int NAMELESS = 1;

  /** Added to the ids of plain Kryo, to make room for the two above. */
  static final int ID_OFFSET = 2;

  /** The longest array of primitives whose size in bytes Kryo can count. */
  private static final int LONGEST_ARRAY = Integer.MAX_VALUE / Long.BYTES;

  final Kind kind;

  /** Whether its fields are written, where plain Kryo would hide their classes. */
  final boolean exposesFields;

  private final boolean wideArray;

  Route(Class<?> type, Serializer<?> serializer, int id, Kind kind, boolean exposesFields) {
    super(type, serializer, id);
    this.kind = kind;
    this.exposesFields = exposesFields;
    this.wideArray =
        type.isArray() && type.getComponentType().isPrimitive() && type != byte[].class;
  }

  boolean needsJava(Object value, ReferenceTable references) {
    if (kind != Kind.EXACT) {
      return kind == Kind.JAVA;
    }
    Serializer<?> serializer = getSerializer();
    if (serializer instanceof BottomUpSerializer) {
      return references.isUnfinished(value);
    }
    if (serializer instanceof JdkCollectionSerializer) {
      return !JdkCollectionSerializer.hasDefaultSettings(value);
    }
    if (value instanceof Class<?> type) {
      return Proxy.isProxyClass(type);
    }
    return wideArray && Array.getLength(value) > LONGEST_ARRAY;
  }
}

package dev.hearth.runtime.spark.kryo;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoSerializable;
import com.esotericsoftware.kryo.Registration;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.serializers.FieldSerializer;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import org.apache.spark.SparkConf;
import org.apache.spark.serializer.KryoSerializer;
import org.jspecify.annotations.Nullable;

/** Tells the serializers that a job or a class chose from those that Spark's Kryo would pick. */
final class OwnSerializers {
  private OwnSerializers() {}

  /** Made only for a job that has a registrator. */
  private static final class Untouched {
    static final Kryo KRYO =
        new KryoSerializer(
                new SparkConf(false).set(ExactSerializer.REGISTRATORS, ModernJava.class.getName()))
            .newKryo();

    private Untouched() {}
  }

  static boolean isDeclaredBy(Class<?> type) {
    return KryoSerializable.class.isAssignableFrom(type)
        || type.isAnnotationPresent(DefaultSerializer.class);
  }

  /** Registering a class without a serializer only gives it a number. */
  static boolean isRegistered(Kryo jobs, Class<?> type) {
    Serializer<?> chosen = find(jobs, type);
    if (chosen == null || isOrdinary(chosen)) {
      return false;
    }
    synchronized (Untouched.KRYO) {
      Serializer<?> usual = find(Untouched.KRYO, type);
      return usual == null
          || usual.getClass() != chosen.getClass()
          || chosen instanceof FieldSerializer;
    }
  }

  static boolean copiesFields(Kryo kryo, Class<?> type) {
    return find(kryo, type) instanceof FieldSerializer;
  }

  /** Whether it is Kryo's FieldSerializer, with no field taken out. */
  static boolean isOrdinary(Serializer<?> serializer) {
    if (serializer.getClass() != FieldSerializer.class) {
      return false;
    }
    FieldSerializer<?> fields = (FieldSerializer<?>) serializer;
    return Arrays.stream(fields.getFields())
            .filter(field -> !field.getField().isSynthetic())
            .count()
        == SerialForm.instanceFields(fields.getType())
            .filter(field -> !field.isSynthetic() && !Modifier.isTransient(field.getModifiers()))
            .count();
  }

  static @Nullable Serializer<?> find(Kryo kryo, Class<?> type) {
    Registration known = kryo.getClassResolver().getRegistration(type);
    try {
      return known != null ? known.getSerializer() : kryo.getDefaultSerializer(type);
    } catch (RuntimeException e) {
      // Kryo has none, for example because the fields are closed to it.
      return null;
    }
  }
}

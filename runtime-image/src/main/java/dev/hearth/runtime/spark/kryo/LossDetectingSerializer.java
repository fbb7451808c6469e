package dev.hearth.runtime.spark.kryo;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.serializers.CollectionSerializer;
import com.esotericsoftware.kryo.serializers.FieldSerializer;
import com.esotericsoftware.kryo.serializers.MapSerializer;
import com.esotericsoftware.kryo.util.DefaultClassResolver;
import com.esotericsoftware.kryo.util.MapReferenceResolver;
import com.twitter.chill.TraversableSerializer;
import java.io.Serializable;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.Set;
import org.apache.spark.SparkConf;
import org.apache.spark.serializer.KryoSerializer;

/**
 * Reads what plain Kryo wrote, and fails on an object whose state it left out: one that writes its
 * transient fields itself, or a collection that has more than its elements.
 */
final class LossDetectingSerializer extends KryoSerializer {
  private static final long serialVersionUID = 1;
  private static final Set<Class<?>> ELEMENT_WRITERS =
      Set.of(CollectionSerializer.class, MapSerializer.class, TraversableSerializer.class);

  LossDetectingSerializer(SparkConf conf) {
    super(conf);
  }

  @Override
  public Kryo newKryo() {
    Kryo plain = super.newKryo();
    if (plain.getReferences()) {
      plain.setReferenceResolver(
          new MapReferenceResolver() {
            private final Set<Class<?>> checked = new HashSet<>();

            @Override
            @SuppressWarnings("rawtypes") // As Kryo declares it.
            public int nextReadId(Class type) {
              if (!checked.contains(type) && lostState(plain, type)) {
                throw new LostStateException(type);
              }
              checked.add(type);
              return super.nextReadId(type);
            }
          });
      plain.getReferenceResolver().setKryo(plain);
    }
    return plain;
  }

  private static boolean lostState(Kryo plain, Class<?> type) {
    Serializer<?> serializer = OwnSerializers.find(plain, type);
    boolean scala = type.getName().startsWith("scala.");
    if (serializer instanceof FieldSerializer) {
      // Scala's collections write themselves too, but their transient fields are only caches.
      return !scala
          && Serializable.class.isAssignableFrom(type)
          && SerialForm.writesItself(type)
          && SerialForm.instanceFields(type)
              .anyMatch(field -> Modifier.isTransient(field.getModifiers()));
    }
    boolean onlyElements = serializer != null && ELEMENT_WRITERS.contains(serializer.getClass());
    if (!onlyElements || !Serializable.class.isAssignableFrom(type)) {
      return false;
    }
    // Scala's wrappers, such as that of withDefault, are nested classes that Spark does not
    // register.
    return scala
        ? type.isMemberClass() && plain.getRegistration(type).getId() == DefaultClassResolver.NAME
        : SerialForm.instanceFields(type)
            .anyMatch(field -> !field.getDeclaringClass().getModule().isNamed());
  }
}

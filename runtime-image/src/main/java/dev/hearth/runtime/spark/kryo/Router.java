package dev.hearth.runtime.spark.kryo;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.Registration;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.serializers.FieldSerializer;
import com.esotericsoftware.kryo.util.DefaultClassResolver;
import java.io.Serializable;
import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Period;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Chooses each class's route from its structure. Java's serialization is the last resort. */
final class Router {
  /** Kryo's serializers for exactly these classes keep all that Java keeps. */
  private static final Set<Class<?>> VALUES =
      Set.of(
          String.class,
          Boolean.class,
          Byte.class,
          Character.class,
          Short.class,
          Integer.class,
          Long.class,
          Float.class,
          Double.class,
          BigInteger.class,
          BigDecimal.class,
          java.util.Date.class,
          java.sql.Date.class,
          java.sql.Time.class,
          java.sql.Timestamp.class,
          Instant.class,
          LocalDate.class,
          LocalTime.class,
          LocalDateTime.class,
          Duration.class,
          Period.class);

  private static final Serializer<?> JAVA = new BottomUpSerializer<>(new JavaFormSerializer());

  static final Route NAMELESS =
      new Route(JavaFormSerializer.class, JAVA, Route.NAMELESS, Route.Kind.JAVA, false);

  private final Kryo kryo;
  private final Kryo plain;
  private final ExactSerializer.Options options;

  Router(Kryo kryo, Kryo plain, ExactSerializer.Options options) {
    this.kryo = kryo;
    this.plain = plain;
    this.options = options;
  }

  Route route(Class<?> type) {
    if (OwnSerializers.isDeclaredBy(type)
        || (options.hasRegistrators() && OwnSerializers.isRegistered(plain, type))) {
      return asPlainKryo(type, Route.Kind.KRYO);
    }
    if (VALUES.contains(type)
        || type.isPrimitive()
        || Enum.class.isAssignableFrom(type)
        || (type.isArray() && type.getComponentType().isPrimitive())) {
      return asPlainKryo(type, Route.Kind.EXACT);
    }
    if (type.isArray()) {
      return exact(type, new ArraySerializer());
    }
    if (type == Class.class) {
      return exact(type, new ClassNameSerializer());
    }
    if (JdkCollectionSerializer.handles(type)) {
      return exact(type, new JdkCollectionSerializer(type));
    }
    Optional<SingletonSerializer> singleton = SingletonSerializer.of(type);
    if (singleton.isPresent()) {
      return exact(type, singleton.get());
    }
    SerialForm form = SerialForm.of(type);
    return switch (form.kind()) {
      case NONE -> asPlainKryo(type, Route.Kind.KRYO);
      case FIELDS -> byFields(type, form);
      case CUSTOM ->
          ScalaCollectionSerializer.of(type)
              .map(items -> exact(type, new BottomUpSerializer<>(items)))
              .orElseGet(() -> byJava(type));
    };
  }

  private Route byFields(Class<?> type, SerialForm form) {
    if (type.isRecord()) {
      try {
        return exact(
            type, new BottomUpSerializer<>(new RecordSerializer(type.asSubclass(Record.class))));
      } catch (ReflectiveOperationException e) {
        throw new KryoException(e);
      }
    }
    // A job that asks for Kryo may count on inherited fields, and on initialisers of transient
    // ones.
    if (options.stated()
        && form.dropsFields()
        && form.readResolve() == null
        && !type.getModule().isNamed()
        && OwnSerializers.copiesFields(plain, type)) {
      return asPlainKryo(type, Route.Kind.KRYO);
    }
    Registration known = plain.getClassResolver().getRegistration(type);
    // A field of any type, as in a tuple, holds an element, and plain Kryo meets those too.
    boolean exposes =
        known != null
            && !(known.getSerializer() instanceof FieldSerializer)
            && form.fields().stream().noneMatch(field -> field.getType() == Object.class);
    return new Route(type, new FieldsSerializer(type), id(known), Route.Kind.EXACT, exposes);
  }

  private Route byJava(Class<?> type) {
    return type.isHidden() || Proxy.isProxyClass(type)
        ? NAMELESS
        : new Route(type, JAVA, id(type), Route.Kind.JAVA, false);
  }

  private Route exact(Class<?> type, Serializer<?> serializer) {
    return new Route(type, serializer, id(type), Route.Kind.EXACT, false);
  }

  private Route asPlainKryo(Class<?> type, Route.Kind kind) {
    Registration known = plain.getRegistration(type);
    Serializer<?> serializer = known.getSerializer();
    if (OwnSerializers.isOrdinary(serializer)) {
      // A FieldSerializer writes through the Kryo that it was made for.
      FieldSerializer<?> fields = new FieldSerializer<>(kryo, known.getType());
      if (Serializable.class.isAssignableFrom(type)) {
        fields.setIgnoreSyntheticFields(false);
      }
      serializer = fields;
    }
    return new Route(known.getType(), serializer, id(known), kind, false);
  }

  private int id(Class<?> type) {
    return id(plain.getClassResolver().getRegistration(type));
  }

  private static int id(@Nullable Registration known) {
    return known == null || known.getId() == DefaultClassResolver.NAME
        ? DefaultClassResolver.NAME
        : known.getId() + Route.ID_OFFSET;
  }
}

package dev.hearth.runtime.spark.kryo;

import java.io.Externalizable;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objenesis.instantiator.ObjectInstantiator;
import org.objenesis.instantiator.basic.ObjectStreamClassInstantiator;

/**
 * What Java's serialization does with a class. It must come out the same in every JVM of a job.
 *
 * @param fields those that Java writes, in its order
 * @param dropsFields whether Java leaves one out: it is transient, or its class is not Serializable
 */
record SerialForm(
    Kind kind, List<Field> fields, @Nullable Method readResolve, boolean dropsFields) {
  enum Kind {
    /** Java cannot write it, or cannot read it back. */
    NONE,
    /** Java copies its fields. */
    FIELDS,
    /** It has a serialization of its own, or fields that only Java can reach. */
    CUSTOM
  }

  /** Spark opens these in every JVM. A job may open others, but perhaps only in the driver. */
  private static final Set<String> OPEN_PACKAGES =
      Set.of("java.util", "java.util.concurrent.atomic");

  private static final ClassValue<SerialForm> FORMS =
      new ClassValue<>() {
        @Override
        protected SerialForm computeValue(Class<?> type) {
          try {
            return inspect(type);
          } catch (NoClassDefFoundError e) {
            // A method names a class that is missing. Java fails on that, and Kryo does not look.
            return only(Kind.NONE);
          }
        }
      };

  static SerialForm of(Class<?> type) {
    return FORMS.get(type);
  }

  /** As Java does it: only the constructor of the first class that is not Serializable runs. */
  static <T> ObjectInstantiator<T> instantiator(Class<T> type) {
    return new ObjectStreamClassInstantiator<>(type);
  }

  static boolean replacesItself(Class<?> type) {
    return method(type, "writeReplace") != null;
  }

  static boolean writesItself(Class<?> type) {
    return Externalizable.class.isAssignableFrom(type)
        || replacesItself(type)
        || method(type, "writeObject", ObjectOutputStream.class) != null;
  }

  static Stream<Field> instanceFields(Class<?> type) {
    return hierarchy(type)
        .flatMap(level -> Arrays.stream(level.getDeclaredFields()))
        .filter(field -> !Modifier.isStatic(field.getModifiers()));
  }

  private static SerialForm only(Kind kind) {
    return new SerialForm(kind, List.of(), null, false);
  }

  private static SerialForm inspect(Class<?> type) {
    if (!Serializable.class.isAssignableFrom(type)
        || (!replacesItself(type) && !isConstructible(type))) {
      return only(Kind.NONE);
    }
    Method resolve = method(type, "readResolve");
    if (type.isHidden()
        || Proxy.isProxyClass(type)
        || writesItself(type)
        || method(type, "readObject", ObjectInputStream.class) != null
        || (resolve != null && (type.isRecord() || !isCallable(resolve, type)))) {
      return only(Kind.CUSTOM);
    }
    List<Field> fields = new ArrayList<>();
    for (Class<?> level : hierarchy(type).filter(Serializable.class::isAssignableFrom).toList()) {
      Map<String, Field> declared = new HashMap<>();
      Arrays.stream(level.getDeclaredFields())
          .forEach(field -> declared.put(field.getName(), field));
      List<Field> written =
          Arrays.stream(ObjectStreamClass.lookup(level).getFields())
              .map(field -> declared.get(field.getName()))
              .toList();
      if (declared.containsKey("serialPersistentFields")
          || (!written.isEmpty() && !isOpen(level))) {
        return only(Kind.CUSTOM);
      }
      fields.addAll(0, written);
    }
    fields.forEach(field -> field.setAccessible(true));
    if (resolve != null) {
      resolve.setAccessible(true);
    }
    return new SerialForm(
        Kind.FIELDS, fields, resolve, instanceFields(type).count() > fields.size());
  }

  private static boolean isConstructible(Class<?> type) {
    if (type.isRecord()) {
      return true;
    }
    boolean external = Externalizable.class.isAssignableFrom(type);
    Class<?> base =
        external
            ? type
            : hierarchy(type)
                .filter(level -> !Serializable.class.isAssignableFrom(level))
                .findFirst()
                .orElse(Object.class);
    try {
      int access = base.getDeclaredConstructor().getModifiers();
      boolean samePackage = base.getPackageName().equals(type.getPackageName());
      return Modifier.isPublic(access)
          || (!external
              && (Modifier.isProtected(access) || (samePackage && !Modifier.isPrivate(access))));
    } catch (NoSuchMethodException e) {
      return false;
    }
  }

  private static boolean isCallable(Method resolve, Class<?> type) {
    int access = resolve.getModifiers();
    return isOpen(resolve.getDeclaringClass())
        && resolve.getReturnType() == Object.class
        && !Modifier.isStatic(access)
        && (resolve.getDeclaringClass() == type
            || Modifier.isPublic(access)
            || Modifier.isProtected(access));
  }

  private static boolean isOpen(Class<?> type) {
    return !type.getModule().isNamed() || OPEN_PACKAGES.contains(type.getPackageName());
  }

  private static Stream<Class<?>> hierarchy(Class<?> type) {
    return Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass);
  }

  private static @Nullable Method method(Class<?> type, String name, Class<?>... parameters) {
    for (Class<?> level = type; level != null; level = level.getSuperclass()) {
      try {
        return level.getDeclaredMethod(name, parameters);
      } catch (NoSuchMethodException e) {
        // A superclass may have it.
      }
    }
    return null;
  }
}

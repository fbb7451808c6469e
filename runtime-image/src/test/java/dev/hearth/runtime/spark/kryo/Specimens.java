package dev.hearth.runtime.spark.kryo;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ImmutableMultimap;
import com.google.common.collect.Multimap;
import java.io.Serializable;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objenesis.ObjenesisStd;
import scala.reflect.ClassTag$;
import scala.runtime.AbstractFunction1;

/** Makes filled instances of a library's classes, from constructors, factories and views. */
final class Specimens {
  private static final int PER_CLASS = 3;

  /** What never ends, waits, prints or changes the JVM. */
  private static final Pattern UNSAFE =
      Pattern.compile(
          "(from|continually|iterate|cycle|unfold|set[A-Z]|main|print|wait|notify|par$|clear|.*Uninterruptibly|.*\\$).*");

  private static final Pattern FILLS = Pattern.compile("add|put|offer|append|addOne|\\$plus\\$eq");

  private final Map<Class<?>, List<Object>> byClass = new LinkedHashMap<>();
  private final Map<Class<?>, Integer> tries = new HashMap<>();

  private static final class Same extends AbstractFunction1<Object, Object>
      implements Serializable {
    private static final long serialVersionUID = 1;

    @Override
    public Object apply(Object value) {
      return value;
    }
  }

  Specimens(Library library, List<Class<?>> classes) {
    for (Class<?> type : classes) {
      boolean serializable = Serializable.class.isAssignableFrom(type);
      if (serializable || library.isFactory(type)) {
        constants(type);
      }
      if (serializable) {
        sorted(type.getConstructors()).forEach(constructor -> keep(call(constructor, null), true));
      }
      if (library.isFactory(type)) {
        sorted(type.getMethods())
            .filter(method -> Modifier.isStatic(method.getModifiers()))
            .forEach(method -> keep(call(method, null), true));
      }
    }
    for (List<Object> made : List.copyOf(byClass.values())) {
      views(made.get(made.size() - 1));
    }
    if (library != Library.JDK) {
      classes.stream().filter(type -> !byClass.containsKey(type)).forEach(this::forge);
    }
    // A view may have broken the collection under it.
    byClass.values().forEach(values -> values.removeIf(value -> !javaCarries(value)));
    byClass.values().removeIf(List::isEmpty);
  }

  Map<Class<?>, List<Object>> byClass() {
    return byClass;
  }

  private void constants(Class<?> type) {
    for (Field field : type.getFields()) {
      if (Modifier.isStatic(field.getModifiers())) {
        keep(attempt(() -> field.get(null)), false);
      }
    }
  }

  private void views(Object owner) {
    boolean collection =
        owner instanceof Collection
            || owner instanceof Map
            || owner instanceof Multimap
            || owner instanceof Comparator
            || owner instanceof scala.collection.Iterable;
    if (collection
        && !owner.getClass().getName().matches(".*(Lazy|Stream|View|Range|Contiguous).*")) {
      sorted(owner.getClass().getMethods())
          .filter(method -> method.getParameterCount() < 2 && !method.getReturnType().isPrimitive())
          .filter(
              method -> !method.getName().matches("(remove|poll|pop|dequeue|.*InPlace|.*All).*"))
          .forEach(method -> keep(call(method, owner), false));
    }
  }

  /** For a class that nothing public makes. */
  private void forge(Class<?> type) {
    if (Serializable.class.isAssignableFrom(type)
        && !type.isEnum()
        && !type.getName().endsWith("$")) {
      keep(
          attempt(
              () -> {
                Object value = new ObjenesisStd(false).newInstance(type);
                for (Field field : SerialForm.instanceFields(type).toList()) {
                  if (field.trySetAccessible()) {
                    field.set(value, argument(field.getType(), 1));
                  }
                }
                return value;
              }),
          false);
    }
  }

  private void keep(@Nullable Object value, boolean fill) {
    if (!(value instanceof Serializable)
        || tries.merge(value.getClass(), 1, Integer::sum) > PER_CLASS) {
      return;
    }
    if (fill) {
      sorted(value.getClass().getMethods())
          .filter(method -> FILLS.matcher(method.getName()).matches())
          .forEach(method -> IntStream.range(1, 4).forEach(seed -> invoke(method, value, seed)));
    }
    if (javaCarries(value)) {
      byClass.computeIfAbsent(value.getClass(), type -> new ArrayList<>()).add(value);
    }
  }

  private static boolean javaCarries(Object value) {
    return attempt(() -> RoundTrips.state(RoundTrips.byJava(value))) != null;
  }

  private static <T extends Executable> Stream<T> sorted(T[] all) {
    return Arrays.stream(all)
        .filter(each -> !List.of(each.getExceptionTypes()).contains(InterruptedException.class))
        .sorted(
            Comparator.comparing((T each) -> -each.getParameterCount())
                .thenComparing(Executable::toString));
  }

  private static @Nullable Object call(Executable target, @Nullable Object owner) {
    return target instanceof Method && UNSAFE.matcher(target.getName()).matches()
        ? null
        : invoke(target, owner, 1);
  }

  private static @Nullable Object invoke(Executable target, @Nullable Object owner, int seed) {
    Class<?>[] types = target.getParameterTypes();
    Object[] arguments = new Object[types.length];
    Arrays.setAll(arguments, i -> argument(types[i], seed + i));
    target.trySetAccessible();
    return attempt(
        () ->
            target instanceof Method method
                ? method.invoke(owner, arguments)
                : ((Constructor<?>) target).newInstance(arguments));
  }

  private static @Nullable Object argument(Class<?> type, int seed) {
    if (type.isEnum()) {
      return type.getEnumConstants()[0];
    }
    if (type.isArray()) {
      Object array = Array.newInstance(type.getComponentType(), 2);
      IntStream.range(0, 2)
          .forEach(i -> Array.set(array, i, argument(type.getComponentType(), seed + i)));
      return array;
    }
    Class<?> boxed = java.lang.invoke.MethodType.methodType(type).wrap().returnType();
    List<String> words = List.of("k" + seed, "b", "zz", "q", "w", "e");
    return Stream.<Supplier<Object>>of(
            () -> "s" + seed,
            () -> seed,
            () -> (long) seed,
            () -> seed + 0.5,
            () -> seed + 0.5f,
            () -> (short) seed,
            () -> (byte) seed,
            () -> 'c',
            () -> true,
            () -> TimeUnit.class,
            () -> new ArrayList<>(words),
            () -> new TreeSet<>(words),
            () -> new TreeMap<>(Map.of("k", "v", "l", "w")),
            Collections::reverseOrder,
            () -> BigInteger.TEN,
            () -> new BigDecimal("1.50"),
            () -> Locale.FRANCE,
            () -> new IllegalStateException("cause"),
            () -> java.time.ZoneId.of("Europe/Paris"),
            () -> LocalDate.of(2020, 2, 29),
            () -> LocalTime.of(1, 2, 3, 4),
            () -> ZonedDateTime.parse("2020-01-01T00:00+01:00[Europe/Paris]"),
            () -> ArrayListMultimap.create(ImmutableMultimap.of("k", "v")),
            () -> new org.joda.time.DateTime(seed),
            () -> org.joda.time.DateTimeZone.forID("Europe/Paris"),
            org.joda.time.chrono.ISOChronology::getInstanceUTC,
            Same::new,
            () -> scala.math.Ordering.String$.MODULE$,
            () -> ClassTag$.MODULE$.apply(String.class),
            () -> scalaList(words),
            () -> scala.collection.immutable.Map$.MODULE$.empty().updated("k", "v"))
        .map(Supplier::get)
        .filter(boxed::isInstance)
        .findFirst()
        .orElse(null);
  }

  static scala.collection.immutable.List<Object> scalaList(List<?> items) {
    scala.collection.mutable.ListBuffer<Object> list = new scala.collection.mutable.ListBuffer<>();
    items.forEach(list::$plus$eq);
    return list.toList();
  }

  private static @Nullable Object attempt(Callable<@Nullable Object> step) {
    try {
      return step.call();
    } catch (Exception
        | LinkageError
        | AssertionError
        | StackOverflowError
        | scala.NotImplementedError e) {
      // Most guessed arguments are refused.
      return null;
    }
  }
}

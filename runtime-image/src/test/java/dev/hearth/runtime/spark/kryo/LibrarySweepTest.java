package dev.hearth.runtime.spark.kryo;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.Serializable;
import java.lang.reflect.Modifier;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LibrarySweepTest {
  private static final int TRIES = 12;

  @ParameterizedTest
  @CsvSource({"JDK, 330", "SCALA, 600", "GUAVA, 240", "JODA, 60"})
  void whateverJavaCarriesArrivesEqual(Library library, int leastClasses) throws Exception {
    List<Class<?>> classes = library.classes();
    Map<Class<?>, List<Object>> specimens = new Specimens(library, classes).byClass();
    Set<String> changed = new TreeSet<>();
    specimens.forEach(
        (type, values) -> {
          try {
            if (!values.stream()
                .allMatch(
                    value -> arrivesEqual(value) && arrivesEqual(new Object[] {value, value}))) {
              changed.add(type.getName());
            }
          } catch (RuntimeException e) {
            changed.add(type.getName() + ": " + e);
          }
        });
    List<Class<?>> serializable =
        classes.stream()
            .filter(Serializable.class::isAssignableFrom)
            .filter(type -> !Modifier.isAbstract(type.getModifiers()))
            .toList();
    long swept = serializable.stream().filter(specimens::containsKey).count();
    System.out.printf("%s: %d of %d serializable classes%n", library, swept, serializable.size());

    assertThat(changed).isEmpty();
    assertThat(swept).isGreaterThanOrEqualTo(leastClasses);
  }

  /**
   * Where identity hashes decide an order, Java's own copies differ. One of them must match, unless
   * more than half of them differ.
   */
  private static boolean arrivesEqual(Object value) {
    Set<String> java = new HashSet<>();
    Set<String> hearth = new HashSet<>();
    for (int i = 0; i < TRIES && Collections.disjoint(java, hearth); i++) {
      java.add(RoundTrips.state(RoundTrips.byJava(value)));
      hearth.add(RoundTrips.state(RoundTrips.byHearth(value)));
    }
    return !Collections.disjoint(java, hearth) || java.size() > TRIES / 2;
  }
}

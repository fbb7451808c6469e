package dev.hearth.operator.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.hearth.api.Driver;
import dev.hearth.api.Sizing;
import dev.hearth.operator.Jobs;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MemoryTest {
  private static final Needs PLAIN = new Needs(false, false, false, false);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      executors: {memory: 1Gi}                                    | 1Gi    | 640Mi   | 0     | 384Mi
      executors: {memory: 4g, offHeap: 1GB}                       | 4Gi    | 2688Mi  | 1Gi   | 384Mi
      executors: {memory: 11G}                                    | 11Gi   | 10Gi    | 0     | 1Gi
      executors: {heap: 10Gi}                                     | 11Gi   | 10Gi    | 0     | 1Gi
      executors: {heap: 451m}                                     | 836Mi  | 452Mi   | 0     | 384Mi
      executors: {memory: 1.5g, overhead: 512m}                   | 1536Mi | 1Gi     | 0     | 512Mi
      persistence: {level: OFF_HEAP}                              | 2Gi    | 832Mi   | 832Mi | 384Mi
      executors: {memory: 1Gi}, persistence: {level: off_heap}    | 1Gi    | 450Mi   | 190Mi | 384Mi
      executors: {heap: 1Gi}, persistence: {rules: [{name: a, level: OFF_HEAP}]} | 2432Mi | 1Gi | 1Gi | 384Mi
      """)
  void splitsAPod(String spec, String pod, String heap, String offHeap, String overhead) {
    Memory memory = Jobs.plan(spec).executor().memory();

    assertThat(
            Stream.of(memory.pod(), memory.heap(), memory.offHeap(), memory.overhead())
                .map(Size::toString))
        .containsExactly(pod, heap, offHeap, overhead);
  }

  @Property(seed = "1", tries = 2000)
  void thePartsAddUpToThePod(
      @ForAll @IntRange(min = 1026, max = 600_000) int pod,
      @ForAll boolean offHeap,
      @ForAll boolean python) {
    Memory memory =
        Memory.of(Role.EXECUTOR, sized(pod + "Mi", null), new Needs(offHeap, python, false, false));

    assertThat(memory.pod()).isEqualTo(Size.mebibytes(pod));
    assertThat(memory.heap().mebibytes()).isGreaterThanOrEqualTo(450).isEven();
    assertThat(memory.overhead().mebibytes())
        .isGreaterThanOrEqualTo(Math.max(384, memory.heap().mebibytes() / 10));
    assertThat(memory.offHeap().bytes() > 0).isEqualTo(offHeap);
    assertThat(memory.python().mebibytes() >= 128).isEqualTo(python);
  }

  @Property(seed = "2", tries = 300)
  void theSizeThatARefusalNamesIsTheSmallestThatWorks(
      @ForAll @IntRange(min = 64, max = 5000) int offHeap) {
    String message =
        catchThrowable(() -> Memory.of(Role.DRIVER, sized("1m", offHeap + "m"), PLAIN))
            .getMessage();
    Size least = Size.parse("", message.replaceAll(".*works is (\\w+).*", "$1"));

    assertThat(Memory.of(Role.DRIVER, sized(least.toString(), offHeap + "m"), PLAIN).pod())
        .isEqualTo(least);
    assertThatThrownBy(
            () ->
                Memory.of(Role.DRIVER, sized((least.mebibytes() - 1) + "m", offHeap + "m"), PLAIN))
        .isInstanceOf(InvalidSpecException.class);
  }

  @Property(seed = "3", tries = 1000)
  void anAdvisedSizeGivesTheHeapThatItWasAdvisedFor(
      @ForAll @IntRange(min = 450, max = 200_000) int heap,
      @ForAll boolean offHeap,
      @ForAll boolean python) {
    String edit =
        Jvm.of(Role.EXECUTOR, sized("2Gi", null), new Needs(offHeap, python, false, false))
            .editForHeap((long) heap << 20);

    Memory memory =
        Memory.of(
            Role.EXECUTOR,
            sized(edit.replace("executors.memory to ", ""), null),
            new Needs(offHeap, python, false, false));

    assertThat(memory.heap().mebibytes()).isGreaterThanOrEqualTo(heap);
  }

  @Property(seed = "4", tries = 500)
  void growthEndsAtTheLimitAndShrinksNothing(
      @ForAll @IntRange(min = 834, max = 20_000) int pod,
      @ForAll @IntRange(max = 50_000) int room,
      @ForAll boolean heap) {
    Size limit = Size.mebibytes(pod + room);
    Function<Memory, Optional<Memory>> grow =
        memory -> heap ? memory.withMoreHeap(limit) : memory.withMoreOverhead(limit);
    Memory memory = Memory.of(Role.EXECUTOR, sized(pod + "m", null), PLAIN);

    for (Optional<Memory> next = grow.apply(memory); next.isPresent(); next = grow.apply(memory)) {
      assertThat(next.get().pod().bytes())
          .isGreaterThan(memory.pod().bytes())
          .isLessThanOrEqualTo(limit.bytes());
      assertThat(next.get().heap().bytes()).isGreaterThanOrEqualTo(memory.heap().bytes());
      assertThat(next.get().overhead().bytes()).isGreaterThanOrEqualTo(memory.overhead().bytes());
      memory = next.get();
    }
    assertThat(limit.mebibytes() - memory.pod().mebibytes()).isLessThan(64);
  }

  private static Sizing sized(String memory, String offHeap) {
    return new Driver(null, memory, null, offHeap, null, null, null, null, List.of(), null);
  }
}

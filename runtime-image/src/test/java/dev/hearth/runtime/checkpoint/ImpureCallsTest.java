package dev.hearth.runtime.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ImpureCallsTest {
  @ParameterizedTest
  @CsvSource({
    "direct()D, Math.random",
    "throughInherited()J, Instant.now",
    "throughLambda()Ljava/util/function/LongSupplier;, new Random()",
    "seeded()J, ",
    "throughScalaObject()I, "
  })
  void onlyWhatAFunctionCanReachCounts(String method, String call) {
    assertThat(new ImpureCalls(getClass().getClassLoader()).inMethod("com/example/Tasks", method))
        .isEqualTo(Optional.ofNullable(call));
  }
}

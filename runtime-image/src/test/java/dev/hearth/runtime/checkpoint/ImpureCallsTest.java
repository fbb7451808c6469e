package dev.hearth.runtime.checkpoint;

import org.junit.jupiter.params.provider.CsvSource;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import static org.assertj.core.api.Assertions.assertThat;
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
    assertThat(new ImpureCalls(getClass().getClassLoader()).inMethod("com/example/Tasks", method)).isEqualTo(Optional.ofNullable(call));
  }
}

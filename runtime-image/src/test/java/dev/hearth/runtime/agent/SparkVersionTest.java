package dev.hearth.runtime.agent;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SparkVersionTest {
  @ParameterizedTest
  @CsvSource({
    "3.5.0, 2.12.18, SPARK_3_5_SCALA_2_12",
    "3.5.6-amzn-1, 2.13.8, SPARK_3_5_SCALA_2_13",
    "4.0.5, 2.13.16, SPARK_4",
    "3.4.4, 2.12.17,",
    "3.50.0, 2.12.17,",
    "5.0.0, 2.13.18,",
    "4.9.0, 3.3.1,"
  })
  void eachSparkGetsTheJarOfItsLineOrNone(String spark, String scala, SparkLine line) {
    assertThat(new SparkVersion(spark, scala).line().orElse(null)).isEqualTo(line);
  }

  @Test
  void aRefusalSaysWhatIsThereAndWhatIsNeeded() {
    assertThat(new SparkVersion("3.4.4", "2.12.17").refusal())
        .isEqualTo(
            "The image holds Spark 3.4.4 with Scala 2.12.17, and Hearth needs Spark 3.5 or 4");
    assertThat(new SparkVersion(null, null).refusal()).startsWith("The image holds no Spark.");
  }

  @Test
  void theVersionsAreReadFromTheClassPath() throws IOException {
    assertThat(SparkVersion.on(getClass().getClassLoader()).line()).contains(SparkLine.SPARK_4);
  }
}

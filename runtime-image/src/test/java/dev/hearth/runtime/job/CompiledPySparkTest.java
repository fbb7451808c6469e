package dev.hearth.runtime.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompiledPySparkTest {
  @Test
  void onlyTheZipsOfThePreparedSparkThatHaveACopyAreReplaced(@TempDir Path prepared)
      throws IOException {
    Path copy = Files.createDirectories(prepared.resolve("python/pyspark"));
    String others = ":/spark/python/lib/py4j.zip:/other/python/lib/pyspark.zip::/spark/jars/a.jar";

    assertThat(
            new CompiledPySpark(Path.of("/spark"), prepared)
                .replaceIn("/spark//python/lib/pyspark.zip" + others))
        .isEqualTo(copy + others);
  }
}

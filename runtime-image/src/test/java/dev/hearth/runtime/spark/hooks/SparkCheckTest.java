package dev.hearth.runtime.spark.hooks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SparkCheckTest {
  private final ClassLoader loader = getClass().getClassLoader();

  @Test
  void aMethodThatSparkLacksIsFoundOut() throws IOException {
    Hook changed = Hook.on("rdd.RDD", "persist", "String", Object.class);

    assertThat(
            SparkCheck.missing(
                Stream.concat(Hooks.ALL.stream(), Stream.of(changed)).toList(), loader))
        .containsExactly(changed);
  }

  @Test
  void anotherSparkIsRefusedByItsVersion(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("spark-version-info.properties"), "version=3.5.10");
    try (URLClassLoader old = new URLClassLoader(new URL[] {folder.toUri().toURL()}, null)) {
      assertThat(SparkCheck.refusal(old))
          .contains("The image holds Spark 3.5.10, and Hearth needs Spark 4");
    }
    assertThat(SparkCheck.refusal(loader)).isEmpty();
  }
}

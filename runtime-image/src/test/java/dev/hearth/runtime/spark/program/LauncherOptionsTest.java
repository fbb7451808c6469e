package dev.hearth.runtime.spark.program;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.launcher.JavaModuleOptions;
import org.junit.jupiter.api.Test;

class LauncherOptionsTest {
  @Test
  void everyJvmGetsWhatSparksLauncherGivesIt() throws IOException {
    List<String> sparks =
        Stream.of(JavaModuleOptions.defaultModuleOptionArray())
            // Under Hearth, an option that the JVM does not know is an error.
            .filter(option -> !option.equals("-XX:+IgnoreUnrecognizedVMOptions"))
            .map(
                option ->
                    option.replace(
                        "--sun-misc-unsafe-memory-access", "-Dsun.misc.unsafe.memory.access"))
            .toList();

    assertThat(Files.readAllLines(Path.of("src/main/home/jvm.options"))).containsAll(sparks);
  }
}

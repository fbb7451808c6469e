package dev.hearth.e2e.local;

import static org.assertj.core.api.Assertions.assertThat;

import com.example.jobs.Failing;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

class FailuresIT {
  @TempDir Path folder;

  private Job failing(String way) {
    return Job.of(folder, Failing.class, way).conf("spark.task.maxFailures", 1);
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void aClassThatKryoRefusesIsNamedWithTheFieldToChange() {
    Run run = failing("unregistered").with("persistence.kryo.registrationRequired", true).fails();
    assertThat(run.status("message")).contains("Failing$Stranger", "persistence.kryo.classes");
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void aKryoBufferOverflowNamesTheFieldToChange() {
    Run run = failing("buffer").with("persistence.kryo.maxBuffer", "1Mi").fails();
    assertThat(run.status("message")).contains("persistence.kryo.maxBuffer");
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void aCollectThatIsTooLargeIsNamed() {
    Run run = failing("result").conf("spark.driver.maxResultSize", "1m").fails();
    assertThat(run.status("reason")).isEqualTo("ResultTooLarge");
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void anExceptionShowsItsFirstLinesAndItsPlace() {
    Run run = failing("exception").fails();
    assertThat(run.status("message"))
        .contains("ArithmeticException", "Failing.java:")
        .doesNotContain("\tat ");
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void aMissingEventLogFolderNamesItsSetting() {
    Run run =
        failing("exception")
            .withYaml("executors", "{count: 0}")
            .conf("spark.eventLog.enabled", true)
            .conf("spark.eventLog.dir", folder.resolve("no-events"))
            .fails();

    assertThat(run.status("message")).contains("sparkConf[spark.eventLog.dir]", "no-events");
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void anotherSparkIsRefusedWithItsVersion() throws IOException {
    Path jar =
        Files.createDirectories(folder.resolve("spark/jars")).resolve("spark-core_2.12-3.4.4.jar");
    try (FileSystem zip = FileSystems.newFileSystem(jar, Map.of("create", "true"))) {
      Files.writeString(zip.getPath("spark-version-info.properties"), "version=3.4.4");
    }

    Run run = failing("exception").onSpark(folder.resolve("spark")).fails();

    assertThat(run.status("reason")).isEqualTo("UnsupportedSpark");
    assertThat(run.status("message")).contains("Spark 3.4.4", "Spark 3.5 or 4");
  }
}

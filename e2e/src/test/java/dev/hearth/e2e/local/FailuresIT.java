package dev.hearth.e2e.local;

import static org.assertj.core.api.Assertions.assertThat;

import com.example.jobs.Failing;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FailuresIT {
  @TempDir Path folder;

  private Job failing(String way) {
    return Job.of(folder, Failing.class, way).conf("spark.task.maxFailures", 1);
  }

  @Test
  void aClassThatKryoRefusesIsNamedWithTheFieldToChange() {
    Run run = failing("unregistered").with("persistence.kryo.registrationRequired", true).fails();
    assertThat(run.status("message")).contains("Failing$Stranger", "persistence.kryo.classes");
  }

  @Test
  void aKryoBufferOverflowNamesTheFieldToChange() {
    Run run = failing("buffer").with("persistence.kryo.maxBuffer", "1Mi").fails();
    assertThat(run.status("message")).contains("persistence.kryo.maxBuffer");
  }

  @Test
  void aCollectThatIsTooLargeIsNamed() {
    Run run = failing("result").conf("spark.driver.maxResultSize", "1m").fails();
    assertThat(run.status("reason")).isEqualTo("ResultTooLarge");
  }

  @Test
  void anExceptionShowsItsFirstLinesAndItsPlace() {
    Run run = failing("exception").fails();
    assertThat(run.status("message"))
        .contains("ArithmeticException", "Failing.java:")
        .doesNotContain("\tat ");
  }
}

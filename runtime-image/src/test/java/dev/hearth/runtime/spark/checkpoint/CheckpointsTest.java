package dev.hearth.runtime.spark.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hearth.protocol.CachePolicy;
import dev.hearth.protocol.Launch;
import dev.hearth.protocol.Level;
import dev.hearth.runtime.job.DriverDiagnostics;
import dev.hearth.runtime.job.JobFailure;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import scala.Option;

class CheckpointsTest {
  @Test
  void withoutStorageACheckpointCallNamesTheFieldAndALocalOneIsLeftToSpark() {
    Launch launch =
        new Launch(
            1,
            new Launch.Program("/job.jar", null, List.of()),
            Map.of(),
            Set.of(),
            1,
            0,
            new CachePolicy(Level.AS_CODED, List.of(), false),
            null);
    Checkpoints checkpoints = new Checkpoints(launch, null, new DriverDiagnostics());

    assertThatThrownBy(() -> checkpoints.dataset("any Dataset", true, true, Option.empty()))
        .isInstanceOf(JobFailure.class)
        .hasMessageContaining("checkpoint.storage");
    assertThat(checkpoints.dataset("any Dataset", true, false, Option.empty())).isNull();
  }
}

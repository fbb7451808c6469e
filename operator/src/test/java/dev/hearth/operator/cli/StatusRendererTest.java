package dev.hearth.operator.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.hearth.api.SparkJob;
import dev.hearth.api.SparkJobStatus;
import dev.hearth.operator.Jobs;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StatusRendererTest {
  private static final ObjectMapper YAML = new YAMLMapper();
  private static final String STATUS =
      """
      phase: Succeeded
      cache:
        used: '%1$s'
        capacity: 1Gi
        datasets:
          - {name: edges, callSite: a.py, level: L, memory: '%1$s', offHeap: '%1$s', disk: '%1$s'}
      streams: [{name: orders, stateSize: '%1$s'}]
      checkpoints: {state: Deleted, written: 1, size: '%1$s'}
      """;

  @ParameterizedTest
  @CsvSource({"0, 0", "1, 1 byte", "59, 59 bytes", "10239, 10239 bytes", "595Ki, 595Ki"})
  void everySizeHasAUnit(String quantity, String shown) throws IOException {
    SparkJobStatus status =
        new KubernetesSerialization()
            .convertValue(YAML.readTree(STATUS.formatted(quantity)), SparkJobStatus.class);
    SparkJob job = Jobs.job("").withStatus(status);

    assertThat(StatusRenderer.of(job).replaceAll(" +", " "))
        .contains(
            "0/0 %1$s %1$s %1$s 0\n".formatted(shown),
            " " + shown + " of 1Gi;",
            " - " + shown + " - -\n",
            "1 written, " + shown + ";");
  }
}

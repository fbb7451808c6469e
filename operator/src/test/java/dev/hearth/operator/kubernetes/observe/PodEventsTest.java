package dev.hearth.operator.kubernetes.observe;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.operator.status.StatusReason;
import io.fabric8.kubernetes.api.model.Event;
import io.fabric8.kubernetes.api.model.EventBuilder;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodBuilder;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PodEventsTest {
  private static final Instant CREATED = Instant.parse("2026-01-01T00:00:00Z");

  /** An event is its reason, and the seconds after the pod's creation. */
  @ParameterizedTest
  @CsvSource({
    "Scheduled@0, 14,",
    "Scheduled@0, 15, PodNotStarted",
    "Pulled@2 Created@3, 18, PodNotStarted",
    "Pulling@2, 300,",
    "Pulling@2 Pulled@290, 300,",
    "FailedMount@1, 60, VolumeMountFailed",
    "FailedMount@1 Pulled@55, 60,",
    "FailedCreatePodSandBox@1, 60, PodSandboxFailed"
  })
  void aPodThatItsNodeHasAcceptedDoesNotWaitInSilence(String told, int seconds, String reason) {
    Pod pod =
        new PodBuilder()
            .withNewMetadata()
            .withName("driver")
            .withCreationTimestamp(CREATED.toString())
            .endMetadata()
            .withNewSpec()
            .withNodeName("node-1")
            .endSpec()
            .withNewStatus()
            .withStartTime(CREATED.toString())
            .endStatus()
            .build();
    List<Event> events = Stream.of(told.split(" ")).map(PodEventsTest::event).toList();

    StatusReason found = PodEvents.fromEvents(pod, events, CREATED.plusSeconds(seconds));

    assertThat(found == null ? null : found.reason().word()).isEqualTo(reason);
  }

  private static Event event(String text) {
    String[] parts = text.split("@", 2);
    return new EventBuilder()
        .withReason(parts[0])
        .withLastTimestamp(CREATED.plusSeconds(Long.parseLong(parts[1])).toString())
        .build();
  }
}

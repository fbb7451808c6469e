package dev.hearth.operator.lifecycle;

import dev.hearth.api.CheckpointStatus;
import dev.hearth.api.SparkJobStatus;
import dev.hearth.protocol.Poll;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What to save, and then to do.
 *
 * @param deaths for the driver to hear of
 * @param holdsJob whether deleting the SparkJob must wait for Hearth
 * @param wakeAt when to decide again, even if nothing happens
 */
public record Decision(
    SparkJobStatus status,
    List<Action> actions,
    List<Poll.Death> deaths,
    List<Notice> notices,
    boolean holdsJob,
    @Nullable Instant wakeAt) {

  /** Whether more than figures and wording changed, so that saving cannot be put off. */
  public boolean changesCourse(SparkJobStatus before) {
    return !notices.isEmpty() || !course(before).equals(course(status));
  }

  private static List<@Nullable Object> course(SparkJobStatus status) {
    CheckpointStatus checkpoints = status.checkpoints();
    return Arrays.asList(
        status.phase(),
        status.reason(),
        status.attempt(),
        status.observedGeneration(),
        status.driverPod(),
        status.executors(),
        status.tracking(),
        checkpoints == null ? null : checkpoints.state(),
        status.conditions().stream()
            .map(condition -> condition.type() + condition.status())
            .toList());
  }
}

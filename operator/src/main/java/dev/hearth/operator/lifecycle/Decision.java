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
    List<JobEvent> events,
    boolean holdsJob,
    @Nullable Instant wakeAt) {

  /**
   * Whether saving cannot be put off: an event, the phase or the attempt is new, or an action rests
   * on it.
   */
  public boolean mustBeSavedNow(SparkJobStatus saved) {
    return !events.isEmpty()
        || !keyFields(saved).equals(keyFields(status))
        || (!actions.isEmpty() && !saved.tracking().equals(status.tracking()));
  }

  private static List<@Nullable Object> keyFields(SparkJobStatus status) {
    CheckpointStatus checkpoints = status.checkpoints();
    return Arrays.asList(
        status.phase(),
        status.attempt(),
        status.observedGeneration(),
        status.tracking().holdsStreams(),
        status.tracking().folderUnused(),
        checkpoints == null ? null : checkpoints.state());
  }
}

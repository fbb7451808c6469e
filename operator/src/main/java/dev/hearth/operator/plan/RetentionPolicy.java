package dev.hearth.operator.plan;

import dev.hearth.api.Checkpoint;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The manifest's {@code checkpoint.retention}.
 *
 * @param ttl how long after the job's end kept checkpoints are deleted; null for never
 */
public record RetentionPolicy(
    boolean deleteOnSuccess,
    boolean deleteOnFailure,
    boolean deleteWithJob,
    @Nullable Duration ttl) {

  public static RetentionPolicy of(Checkpoint.Retention spec) {
    return new RetentionPolicy(
        deletes(spec.onSuccess()),
        deletes(spec.onFailure()),
        deletes(spec.onJobDeletion()),
        spec.ttl() == null ? null : Values.duration(spec.ttl()));
  }

  private static boolean deletes(String choice) {
    return choice.equalsIgnoreCase("Delete");
  }
}

package dev.hearth.operator.lifecycle;

import dev.hearth.operator.status.Phrases;
import dev.hearth.operator.status.Reason;
import dev.hearth.operator.status.StatusReason;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Nothing waits in silence, nor for ever unless it is gated or restarts always. */
final class StartDeadline {
  /** A job may wait before an attempt and in it. The two together stay under half a minute. */
  private static final Duration USUAL_WAIT_FOR_ATTEMPT = Duration.ofSeconds(7);

  private static final Duration USUAL_START = Duration.ofSeconds(18);

  private StartDeadline() {}

  /** Whether the job has waited so long that Starting no longer explains it. */
  static boolean isLate(DecisionBuilder builder) {
    Duration usual = builder.attempt.isOpen() ? USUAL_START : USUAL_WAIT_FOR_ATTEMPT;
    return builder.reached(builder.attempt.startWaiting(builder.now).plus(usual));
  }

  /** The job cannot work until this is over. */
  static void blocked(DecisionBuilder builder, StatusReason problem) {
    if (problem.reason() == Reason.SCHEDULING_GATED) {
      working(builder, problem);
    } else if (!failIfPassed(builder, builder.attempt.startWaiting(builder.now), problem)) {
      show(builder, problem);
    }
  }

  /** Fails a job that has been unable to work for too long, and returns whether it did. */
  static boolean failIfPassed(DecisionBuilder builder, Instant since, StatusReason problem) {
    long deadline = builder.spec.startDeadlineSeconds();
    if (builder.spec.restartsAlways() || !builder.reached(since.plusSeconds(deadline))) {
      return false;
    }
    builder.fail(
        new StatusReason(
            Reason.START_DEADLINE_EXCEEDED,
            "Gave up after %s (startDeadlineSeconds). %s: %s"
                .formatted(
                    Phrases.time(deadline * 1000), problem.reason().word(), problem.message())));
    return true;
  }

  /** The job works, perhaps with less than it asked for. */
  static void working(DecisionBuilder builder, @Nullable StatusReason problem) {
    builder.attempt.stopWaiting();
    show(builder, problem);
  }

  private static void show(DecisionBuilder builder, @Nullable StatusReason problem) {
    if (builder.explain(problem)
        && problem != null
        && problem.reason() != Reason.STARTING
        && problem.reason() != Reason.SLOW_START) {
      builder.warn(problem);
    }
  }
}

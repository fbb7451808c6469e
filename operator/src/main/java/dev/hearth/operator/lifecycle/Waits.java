package dev.hearth.operator.lifecycle;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.operator.advice.Phrases;
import dev.hearth.operator.status.Reason;
import dev.hearth.operator.status.StatusReason;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Nothing waits for ever, or in silence. */
final class Waits {
  private Waits() {}

  /** The job cannot work until this is over. */
  static void blocked(DecisionBuilder draft, StatusReason problem) {
    Instant since = requireNonNullElse(draft.waitingSince, draft.now);
    draft.waitingSince = since;
    long deadline = draft.spec.startDeadlineSeconds();
    if (draft.reached(since.plusSeconds(deadline))) {
      draft.fail(
          new StatusReason(
              Reason.START_DEADLINE_EXCEEDED,
              "Gave up after %s (startDeadlineSeconds). %s: %s"
                  .formatted(
                      Phrases.time(deadline * 1000), problem.reason().word(), problem.message())));
    } else {
      show(draft, problem);
    }
  }

  /** The job works, perhaps with less than it asked for. */
  static void working(DecisionBuilder draft, @Nullable StatusReason problem) {
    draft.waitingSince = null;
    show(draft, problem);
  }

  private static void show(DecisionBuilder draft, @Nullable StatusReason problem) {
    if (draft.explain(problem) && problem != null && problem.reason() != Reason.STARTING) {
      draft.warn(problem);
    }
  }
}

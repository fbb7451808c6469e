package dev.hearth.operator.lifecycle;

import dev.hearth.operator.status.Reason;
import dev.hearth.operator.status.StatusReason;

/** A failure that has been put in words for the user. */
public final class ProblemException extends Exception {
  private static final long serialVersionUID = 1;

  private final Reason reason;
  private final boolean hopeless;

  public ProblemException(Reason reason, String message) {
    this(reason, message, false);
  }

  private ProblemException(Reason reason, String message, boolean hopeless) {
    super(message);
    this.reason = reason;
    this.hopeless = hopeless;
  }

  /** The same failure, marked as not worth another try. */
  public ProblemException hopeless() {
    return new ProblemException(reason, problem().message(), true);
  }

  public StatusReason problem() {
    return new StatusReason(reason, String.valueOf(getMessage()));
  }

  public Outcome outcome() {
    return new Outcome.Fault(problem(), hopeless);
  }
}

package dev.hearth.runtime.job;

import dev.hearth.protocol.Failure;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A failure whose kind is known where it is thrown. */
public final class JobFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final Failure.Kind kind;
  private final @Nullable String subject;

  public JobFailure(
      Failure.Kind kind, String message, @Nullable String subject, @Nullable Throwable cause) {
    super(message, cause);
    this.kind = kind;
    this.subject = subject;
  }

  public JobFailure(Failure.Kind kind, String message) {
    this(kind, message, null, null);
  }

  public Failure failure() {
    return new Failure(
        kind, Text.cut(String.valueOf(getMessage()), FailureClassifier.MAX_MESSAGE), subject);
  }

  /** The one among the causes of an exception, which Spark may have wrapped many times. */
  public static Optional<JobFailure> behind(Throwable thrown) {
    return FailureClassifier.causes(thrown).stream()
        .filter(JobFailure.class::isInstance)
        .map(JobFailure.class::cast)
        .findFirst();
  }
}

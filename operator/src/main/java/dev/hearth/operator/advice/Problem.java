package dev.hearth.operator.advice;

/** A fixed reason, and a message for the user. */
public record Problem(Reason reason, String message) {
  public Problem {
    message = Words.clip(message.strip(), 1600);
  }
}

package dev.hearth.operator.status;

/** A fixed reason, and a message for the user. */
public record StatusReason(Reason reason, String message) {
  public StatusReason {
    message = Phrases.clip(message.strip(), 1600);
  }
}

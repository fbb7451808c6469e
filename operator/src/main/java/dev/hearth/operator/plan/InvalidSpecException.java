package dev.hearth.operator.plan;

/** A spec that cannot work. The message names the field and the remedy. */
public final class InvalidSpecException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public InvalidSpecException(String field, String problem) {
    super(field + ": " + problem);
  }

  public String problem() {
    return String.valueOf(getMessage());
  }
}

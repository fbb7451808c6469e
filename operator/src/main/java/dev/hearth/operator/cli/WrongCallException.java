package dev.hearth.operator.cli;

/** An option, or the installation, is wrong. The message says which. */
final class WrongCallException extends Exception {
  private static final long serialVersionUID = 1;

  WrongCallException(String message) {
    super(message);
  }
}

package dev.hearth.operator.manifest;

/** A file that is not a valid SparkJob. The message has one line for each mistake. */
public final class ManifestException extends Exception {
  private static final long serialVersionUID = 1;

  public ManifestException(String message) {
    super(message);
  }
}

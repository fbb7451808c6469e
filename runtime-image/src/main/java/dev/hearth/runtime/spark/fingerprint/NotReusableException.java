package dev.hearth.runtime.spark.fingerprint;

/** Ends a fingerprinting. Its message is a clause for status, such as "it calls Math.random". */
final class NotReusableException extends RuntimeException {
  private static final long serialVersionUID = 1;

  NotReusableException(String reason) {
    super(reason, null, false, false);
  }

  static NotReusableException accumulator() {
    return new NotReusableException(
        "it adds to an accumulator, which a restored checkpoint would leave short");
  }
}

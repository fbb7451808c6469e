package dev.hearth.runtime.spark.fingerprint;

/** Ends a fingerprinting. Its message is a clause for status, such as "it calls Math.random". */
final class Doubt extends RuntimeException {
  private static final long serialVersionUID = 1;

  Doubt(String reason) {
    super(reason, null, false, false);
  }

  static Doubt accumulator() {
    return new Doubt("it adds to an accumulator, which a restored checkpoint would leave short");
  }
}

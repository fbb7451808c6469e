package dev.hearth.runtime.spark.fingerprint;

/** The two halves of a fingerprint that come from the lineage, and what else that shows. */
record Digest(String computation, String inputs, RowOrder order) {
  Digest(String computation, String inputs) {
    this(computation, inputs, RowOrder.FIXED);
  }

  Digest with(RowOrder known) {
    return new Digest(computation, inputs, known);
  }
}

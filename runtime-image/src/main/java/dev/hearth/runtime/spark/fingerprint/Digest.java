package dev.hearth.runtime.spark.fingerprint;

/** The two halves of a fingerprint that come from the lineage. */
record Digest(String computation, String inputs) {}

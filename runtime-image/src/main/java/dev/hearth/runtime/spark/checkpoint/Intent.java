package dev.hearth.runtime.spark.checkpoint;

import dev.hearth.runtime.checkpoint.Catalog;
import dev.hearth.runtime.job.CallSites;
import dev.hearth.runtime.spark.fingerprint.Fingerprinted;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a checkpoint when the job asks for it.
 *
 * @param identity for a Dataset, whose plan is fingerprinted at the call; an RDD's is taken when it
 *     is first used, as its closures are
 * @param layout a Dataset's, once its physical plan is final
 * @param earlierNanos the time that adaptive execution spent on it during the call
 */
record Intent(
    String id,
    String callSite,
    Encoding encoding,
    @Nullable Fingerprinted identity,
    @Nullable String layout,
    long earlierNanos) {

  static Intent of(Encoding encoding, @Nullable Fingerprinted identity) {
    return new Intent(Catalog.newId(), CallSites.here(), encoding, identity, null, 0);
  }

  Intent planned(String finalLayout, long nanos) {
    return new Intent(id, callSite, encoding, identity, finalLayout, nanos);
  }
}

package dev.hearth.runtime.spark.checkpoint;

import dev.hearth.runtime.checkpoint.CheckpointCatalog;
import dev.hearth.runtime.job.CallSites;
import dev.hearth.runtime.spark.fingerprint.FingerprintResult;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a checkpoint when the job asks for it.
 *
 * @param identity for a Dataset, whose plan is fingerprinted at the call; an RDD's is taken when it
 *     is first used, as its closures are
 * @param layout a Dataset's, once its physical plan is final
 * @param earlierNanos the time that adaptive execution spent on it during the call
 */
record CheckpointRequest(
    String id,
    String callSite,
    Encoding encoding,
    @Nullable FingerprintResult identity,
    @Nullable String layout,
    long earlierNanos) {

  static CheckpointRequest of(Encoding encoding, @Nullable FingerprintResult identity) {
    return new CheckpointRequest(
        CheckpointCatalog.newId(), CallSites.here(), encoding, identity, null, 0);
  }

  CheckpointRequest planned(String finalLayout, long nanos) {
    return new CheckpointRequest(id, callSite, encoding, identity, finalLayout, nanos);
  }
}

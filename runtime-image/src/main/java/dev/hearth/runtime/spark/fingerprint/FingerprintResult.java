package dev.hearth.runtime.spark.fingerprint;

import dev.hearth.runtime.checkpoint.CheckpointManifest;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A computation's fingerprint.
 *
 * @param notReusable why no other attempt may reuse its checkpoint; the fingerprint then matches
 *     nothing
 */
public record FingerprintResult(
    CheckpointManifest.Fingerprint fingerprint, @Nullable String notReusable) {
  public static FingerprintResult neverReused(String notReusable) {
    return new FingerprintResult(
        new CheckpointManifest.Fingerprint("", "", UUID.randomUUID().toString()), notReusable);
  }
}

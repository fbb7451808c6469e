package dev.hearth.runtime.spark.fingerprint;

import dev.hearth.runtime.checkpoint.Manifest;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A computation's fingerprint.
 *
 * @param doubt why no other attempt may reuse its checkpoint; the fingerprint then matches nothing
 */
public record Fingerprinted(Manifest.Fingerprint fingerprint, @Nullable String doubt) {
  public static Fingerprinted doubted(String doubt) {
    return new Fingerprinted(new Manifest.Fingerprint("", "", UUID.randomUUID().toString()), doubt);
  }
}

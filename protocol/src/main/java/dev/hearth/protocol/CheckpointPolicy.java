package dev.hearth.protocol;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The manifest's {@code checkpoint}.
 *
 * @param location the job's own folder, as a Hadoop URI with no slash at its end. Its path is not
 *     percent-encoded: it is what {@code org.apache.hadoop.fs.Path} takes.
 * @param s3 how to reach the bucket of {@code location}, and of {@code restoreFrom}
 * @param inputsDigest a digest of what else in the manifest can change an answer, beside the
 *     program and its arguments: {@code env}, {@code envFrom} and the user's {@code sparkConf}
 * @param environmentDigest the same of {@code env} and {@code envFrom} alone
 */
public record CheckpointPolicy(
    String location,
    @Nullable S3 s3,
    Mode mode,
    boolean durableLocal,
    boolean resume,
    @Nullable String restoreFrom,
    String inputsDigest,
    @Nullable String environmentDigest) {

  /** With one digest for both. */
  public CheckpointPolicy(
      String location,
      @Nullable S3 s3,
      Mode mode,
      boolean durableLocal,
      boolean resume,
      @Nullable String restoreFrom,
      String inputsDigest) {
    this(location, s3, mode, durableLocal, resume, restoreFrom, inputsDigest, null);
  }

  /** When a checkpoint is written: as the code says, at the call, or at first use. */
  public enum Mode {
    AS_CODED,
    EAGER,
    LAZY
  }

  /**
   * An S3 store. Keys come from {@link Env#S3_ACCESS_KEY}; without it the pod's identity is used.
   *
   * @param endpoint a URL with its scheme, or null for AWS
   * @param options S3A settings for this bucket, without their {@code fs.s3a.} prefix
   */
  public record S3(
      @Nullable String endpoint, String region, boolean pathStyle, Map<String, String> options) {}
}

package dev.hearth.runtime.store;

import dev.hearth.protocol.CheckpointPolicy;
import dev.hearth.protocol.PoolPolicy;
import dev.hearth.runtime.job.ProcessEnvironment;
import dev.hearth.runtime.store.s3.Hadoop33;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** S3A's settings for the checkpoint bucket, and the one default for the job's other buckets. */
public final class BucketSettings {
  /** These classes go by name: each links to an SDK that this JVM may not have. */
  private static final String FOR_S3A = "dev.hearth.runtime.store.s3.";

  private static final String PROVIDER = "fs.s3a.aws.credentials.provider";

  /** True for a bucket that is not the store's, and so must not be sent the store's keys. */
  public static final String JOBS_OWN = "hearth.jobs.own";

  /** True where the keys are those of the pool. */
  public static final String OF_POOL = "hearth.pool";

  private BucketSettings() {}

  /**
   * Lets the pod's web identity reach the job's own buckets, as S3A's list of providers lacks it.
   * Keys, and a provider that anyone has named, come first.
   */
  public static Map<String, String> forOtherBuckets() {
    if (ProcessEnvironment.optional("AWS_WEB_IDENTITY_TOKEN_FILE").isEmpty()
        || ProcessEnvironment.optional("AWS_ACCESS_KEY_ID").isPresent()) {
      return Map.of();
    }
    String[] sources = new Configuration().getPropertySources(PROVIDER);
    if (sources != null && !Stream.of(sources).allMatch("core-default.xml"::equals)) {
      return Map.of();
    }
    return Map.of(
        PROVIDER,
        "org.apache.hadoop.fs.s3a.TemporaryAWSCredentialsProvider,org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider,"
            + provider(),
        "fs.s3a." + JOBS_OWN,
        "true");
  }

  public static Map<String, String> of(CheckpointPolicy policy) {
    return of(policy.s3(), Stream.of(policy.location(), policy.restoreFrom()));
  }

  /** For the pool's own client. It may use the store's bucket, with other keys. */
  public static Map<String, String> of(PoolPolicy pool) {
    Map<String, String> settings = of(pool.s3(), Stream.of(pool.location()));
    settings.put("fs.s3a." + OF_POOL, "true");
    return settings;
  }

  private static Map<String, String> of(
      CheckpointPolicy.@Nullable S3 s3, Stream<@Nullable String> locations) {
    Map<String, String> settings = new TreeMap<>();
    if (s3 != null) {
      locations
          .filter(location -> location != null && location.startsWith("s3a://"))
          .map(location -> "fs.s3a.bucket." + location.split("/")[2] + ".")
          .forEach(
              prefix -> options(s3).forEach((key, value) -> settings.put(prefix + key, value)));
    }
    return settings;
  }

  private static Map<String, String> options(CheckpointPolicy.S3 s3) {
    boolean sdkV1 = Hadoop33.isInUse();
    Map<String, String> options = new HashMap<>();
    options.put("aws.credentials.provider", provider());
    options.put(JOBS_OWN, "false");
    options.put("endpoint.region", s3.region());
    options.put("path.style.access", String.valueOf(s3.pathStyle()));
    options.put("input.stream.type", "classic");
    // S3A's retries multiply the SDK's. Left alone, a dead store looks like a hang.
    options.put("attempts.maximum", "2");
    options.put("retry.limit", "4");
    // Milliseconds: Hadoop 3.3 takes no unit.
    options.put("connection.establish.timeout", "15000");
    if (s3.endpoint() != null) {
      options.put("endpoint", s3.endpoint());
      options.put("connection.ssl.enabled", String.valueOf(s3.endpoint().startsWith("https:")));
      // Not every store has these, and objects that never change do not need them.
      options.put("change.detection.mode", "none");
      options.put("change.detection.version.required", "false");
      options.put("create.conditional.enabled", "false");
      if (!sdkV1) {
        options.put("audit.execution.interceptors", FOR_S3A + "BulkDeleteMd5");
      }
    }
    options.putAll(s3.options());
    return options;
  }

  private static String provider() {
    return FOR_S3A + (Hadoop33.isInUse() ? "SdkV1Credentials" : "SdkV2Credentials");
  }
}

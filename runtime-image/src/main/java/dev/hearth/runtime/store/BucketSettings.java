package dev.hearth.runtime.store;

import dev.hearth.protocol.CheckpointPolicy;
import dev.hearth.protocol.Env;
import dev.hearth.runtime.job.ProcessEnvironment;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** S3A's settings for the checkpoint bucket. They leave the job's other buckets alone. */
public final class BucketSettings {
  private static final String SECRET = "dev.hearth.runtime.store.SecretCredentials";

  /** Web identity, then EKS's pod identity; never the node's metadata address. */
  private static final String POD_IDENTITY =
      "software.amazon.awssdk.auth.credentials.WebIdentityTokenFileCredentialsProvider,"
          + "software.amazon.awssdk.auth.credentials.EnvironmentVariableCredentialsProvider,"
          + "software.amazon.awssdk.auth.credentials.ContainerCredentialsProvider";

  private BucketSettings() {}

  public static Map<String, String> of(CheckpointPolicy policy) {
    CheckpointPolicy.S3 s3 = policy.s3();
    Map<String, String> settings = new TreeMap<>();
    if (s3 != null) {
      Stream.of(policy.location(), policy.restoreFrom())
          .filter(location -> location != null && location.startsWith("s3a://"))
          .map(location -> "fs.s3a.bucket." + location.split("/")[2] + ".")
          .forEach(
              prefix -> options(s3).forEach((key, value) -> settings.put(prefix + key, value)));
    }
    return settings;
  }

  private static Map<String, String> options(CheckpointPolicy.S3 s3) {
    Map<String, String> options = new HashMap<>();
    options.put(
        "aws.credentials.provider",
        ProcessEnvironment.optional(Env.S3_ACCESS_KEY).isPresent() ? SECRET : POD_IDENTITY);
    options.put("endpoint.region", s3.region());
    options.put("path.style.access", String.valueOf(s3.pathStyle()));
    options.put("input.stream.type", "classic");
    // S3A's retries multiply the SDK's. Left alone, a dead store looks like a hang.
    options.put("attempts.maximum", "2");
    options.put("retry.limit", "4");
    options.put("connection.establish.timeout", "15s");
    if (s3.endpoint() != null) {
      options.put("endpoint", s3.endpoint());
      options.put("connection.ssl.enabled", String.valueOf(s3.endpoint().startsWith("https:")));
      // Not every store has these, and objects that never change do not need them.
      options.put("change.detection.mode", "none");
      options.put("change.detection.version.required", "false");
      options.put("create.conditional.enabled", "false");
    }
    options.putAll(s3.options());
    return options;
  }
}

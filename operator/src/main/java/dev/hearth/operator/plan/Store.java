package dev.hearth.operator.plan;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.protocol.CheckpointPolicy;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A job's own checkpoint folder, or a pool's folder. */
public sealed interface Store {
  /** The folder as Hadoop names it, with no slash at its end. */
  String location();

  /** Whether a process outside a cluster can reach it too. */
  static boolean isRemote(@Nullable Store store) {
    return store instanceof Bucket || store instanceof Uri;
  }

  /**
   * A folder in a bucket.
   *
   * @param secretsNamespace the job's, or the operator's for the chart's default store
   * @param credentialsSecret null when the pods use their own identity
   */
  record Bucket(
      String bucket,
      String folder,
      CheckpointPolicy.S3 access,
      String secretsNamespace,
      @Nullable String credentialsSecret,
      @Nullable String caSecret)
      implements Store {
    @Override
    public String location() {
      return "s3a://" + bucket + "/" + folder;
    }

    /** The URL of the store. */
    public String endpoint() {
      String region = access.region();
      return requireNonNullElse(
          access.endpoint(),
          "https://s3." + region + ".amazonaws.com" + (region.startsWith("cn-") ? ".cn" : ""));
    }
  }

  /** A folder on a claim that every pod mounts. */
  record Claim(String claimName, String folder) implements Store {
    public static final String MOUNT = "/mnt/checkpoints";

    @Override
    public String location() {
      return "file://" + MOUNT + "/" + folder;
    }
  }

  /** A folder that only Hadoop knows how to reach. */
  record Uri(String location) implements Store {}

  /** A folder on this machine, for {@code hearth run}. */
  record Folder(Path path) implements Store {
    @Override
    public String location() {
      return "file://" + path;
    }
  }
}

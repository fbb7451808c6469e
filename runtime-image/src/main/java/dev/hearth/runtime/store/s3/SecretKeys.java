package dev.hearth.runtime.store.s3;

import dev.hearth.protocol.Env;
import dev.hearth.runtime.job.ProcessEnvironment;
import dev.hearth.runtime.store.BucketSettings;
import dev.hearth.runtime.store.CheckpointStore;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.apache.hadoop.conf.Configuration;

/** The keys of the job's Secret. They come as variables, and enter no Spark or Hadoop setting. */
record SecretKeys(String access, String secret, Optional<String> sessionToken) {

  static Optional<SecretKeys> of(Configuration bucket) {
    if (bucket.getBoolean("fs.s3a." + BucketSettings.JOBS_OWN, false)) {
      return Optional.empty();
    }
    // A job can read the folder's location from its settings, but every client comes for the keys.
    CheckpointStore.noteUse();
    UnaryOperator<String> variable =
        bucket.getBoolean("fs.s3a." + BucketSettings.OF_POOL, false) ? Env::ofPool : name -> name;
    // A Secret made with echo and base64 ends in a line break that is no part of the key.
    return ProcessEnvironment.optional(variable.apply(Env.S3_ACCESS_KEY))
        .map(
            access ->
                new SecretKeys(
                    access.strip(),
                    ProcessEnvironment.required(variable.apply(Env.S3_SECRET_KEY)).strip(),
                    ProcessEnvironment.optional(variable.apply(Env.S3_SESSION_TOKEN))
                        .map(String::strip)));
  }

  @Override
  public String toString() {
    return "the keys of the job's Secret";
  }
}

package dev.hearth.runtime.store;

import dev.hearth.protocol.Env;
import dev.hearth.runtime.job.ProcessEnvironment;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.AwsCredentials;
import software.amazon.awssdk.auth.credentials.AwsCredentialsProvider;
import software.amazon.awssdk.auth.credentials.AwsSessionCredentials;

/** Hands S3A the keys of the job's Secret, which so never enter a Spark or Hadoop setting. */
public final class SecretCredentials implements AwsCredentialsProvider {
  @Override
  public AwsCredentials resolveCredentials() {
    // A Secret made with echo and base64 ends in a line break that is no part of the key.
    String access = ProcessEnvironment.required(Env.S3_ACCESS_KEY).strip();
    String secret = ProcessEnvironment.required(Env.S3_SECRET_KEY).strip();
    return ProcessEnvironment.optional(Env.S3_SESSION_TOKEN)
        .<AwsCredentials>map(token -> AwsSessionCredentials.create(access, secret, token.strip()))
        .orElseGet(() -> AwsBasicCredentials.create(access, secret));
  }
}

package dev.hearth.runtime.store.s3;

import dev.hearth.runtime.job.ProcessEnvironment;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;

/**
 * A role that the pod's token can assume. The SDKs read the same settings, but ask the instance
 * metadata address for a region that is not set, and version 1 knows no endpoint variable.
 *
 * @param endpoint of the token service; empty for that of AWS in the region
 */
record WebIdentity(
    String role, String tokenFile, String session, String region, Optional<String> endpoint) {

  static Optional<WebIdentity> ofThisProcess(Configuration bucket) {
    Optional<String> role = setting("aws.roleArn", "AWS_ROLE_ARN");
    Optional<String> token = setting("aws.webIdentityTokenFile", "AWS_WEB_IDENTITY_TOKEN_FILE");
    if (role.isEmpty() || token.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        new WebIdentity(
            role.get(),
            token.get(),
            setting("aws.roleSessionName", "AWS_ROLE_SESSION_NAME")
                .orElse("aws-sdk-java-" + System.currentTimeMillis()),
            setting("aws.region", "AWS_REGION")
                .orElse(bucket.get("fs.s3a.endpoint.region", "us-east-1")),
            setting("aws.endpointUrlSts", "AWS_ENDPOINT_URL_STS")
                .or(() -> setting("aws.endpointUrl", "AWS_ENDPOINT_URL"))));
  }

  private static Optional<String> setting(String property, String variable) {
    return Optional.ofNullable(System.getProperty(property))
        .or(() -> ProcessEnvironment.optional(variable))
        .map(String::strip);
  }
}

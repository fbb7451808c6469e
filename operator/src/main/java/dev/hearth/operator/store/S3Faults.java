package dev.hearth.operator.store;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.operator.lifecycle.ProblemException;
import dev.hearth.operator.plan.Store;
import dev.hearth.operator.status.Phrases;
import dev.hearth.operator.status.Reason;
import io.minio.errors.ErrorResponseException;
import java.io.IOException;
import java.security.cert.CertificateException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLPeerUnverifiedException;

/** Gives each way in which a call to a bucket fails its own reason. */
final class S3Faults {
  private static final String FIELD = "checkpoint.storage.s3.";

  private S3Faults() {}

  static ProblemException explain(Store.Bucket store, S3Keys keys, Exception failure) {
    String endpoint = store.endpoint();
    List<Throwable> causes =
        Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause)
            .limit(16)
            .toList();
    Throwable root = causes.get(causes.size() - 1);
    String cause =
        " Cause: "
            + Phrases.clip(
                keys.redact(requireNonNullElse(root.getMessage(), root.toString())), 300);
    for (Throwable step : causes) {
      if (step instanceof ErrorResponseException refusal) {
        return refused(
            store,
            keys.source(),
            endpoint,
            Phrases.clip(String.valueOf(refusal.errorResponse().code()), 60));
      }
      if (step instanceof CertificateException
          || step instanceof SSLPeerUnverifiedException
          || (step instanceof SSLException && step.getCause() instanceof CertificateException)) {
        return new ProblemException(
            Reason.CERTIFICATE_NOT_TRUSTED,
            "The certificate of %s is not trusted. Set %scaSecret to a Secret whose ca.crt holds its authority, in PEM."
                    .formatted(endpoint, FIELD)
                + cause);
      }
    }
    if (causes.stream().anyMatch(SSLException.class::isInstance)) {
      return new ProblemException(
          Reason.ENDPOINT_UNREACHABLE,
          "%s does not speak HTTPS. If it speaks plain HTTP, start %sendpoint with http://."
                  .formatted(endpoint, FIELD)
              + cause);
    }
    if (causes.stream().anyMatch(IOException.class::isInstance)) {
      return new ProblemException(
          Reason.ENDPOINT_UNREACHABLE,
          "%s does not answer. Start the store, or correct %sendpoint.".formatted(endpoint, FIELD)
              + cause);
    }
    // The reply is not quoted: that would let a manifest read whatever the operator can reach.
    return new ProblemException(
        Reason.STORAGE_UNUSABLE,
        "%s does not answer as a working S3 server does (%s). Check the store, and %sendpoint."
            .formatted(endpoint, root.getClass().getSimpleName(), FIELD));
  }

  private static ProblemException refused(
      Store.Bucket store, String keys, String endpoint, String code) {
    return switch (code) {
      case "NoSuchBucket" ->
          new ProblemException(
              Reason.BUCKET_NOT_FOUND,
              "%s has no bucket %s. Create it, or correct %sbucket."
                  .formatted(endpoint, store.bucket(), FIELD));
      case "InvalidAccessKeyId",
          "SignatureDoesNotMatch",
          "InvalidToken",
          "ExpiredToken",
          "InvalidTokenId" ->
          new ProblemException(
              Reason.INVALID_CREDENTIALS,
              "%s rejects the keys (%s). Correct %s.".formatted(endpoint, code, keys));
      case "AccessDenied", "AllAccessDisabled" ->
          new ProblemException(
              Reason.ACCESS_DENIED,
              "%s denies access to %s. Let the keys in %s read, write, list and delete there."
                  .formatted(endpoint, store.location(), keys));
      case "AuthorizationHeaderMalformed",
          "PermanentRedirect",
          "Redirect",
          "InvalidRegion",
          "IllegalLocationConstraintException" ->
          new ProblemException(
              Reason.WRONG_REGION,
              "Bucket %s is not in region %s (%s). Correct %sregion."
                  .formatted(store.bucket(), store.access().region(), code, FIELD));
      default ->
          new ProblemException(
              Reason.STORAGE_UNUSABLE,
              "%s refuses requests for %s (%s). Check the store."
                  .formatted(endpoint, store.location(), code));
    };
  }
}

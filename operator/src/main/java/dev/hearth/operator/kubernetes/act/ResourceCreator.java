package dev.hearth.operator.kubernetes.act;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.operator.lifecycle.ProblemException;
import dev.hearth.operator.status.Reason;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.dsl.FieldValidateable;
import java.net.HttpURLConnection;

/** Creates an object, and words a refusal for the user. */
final class ResourceCreator {
  private ResourceCreator() {}

  /** Returns false when it was there already. */
  static boolean create(KubernetesClient client, HasMetadata object) throws ProblemException {
    try {
      // Strict, so that a misspelt field of a pod template is refused and not dropped.
      client.resource(object).fieldValidation(FieldValidateable.Validation.STRICT).create();
      return true;
    } catch (KubernetesClientException e) {
      if (e.getStatus() == null
          || e.getCode() >= HttpURLConnection.HTTP_INTERNAL_ERROR
          || e.getCode() == 429) {
        throw e;
      }
      if (e.getCode() == HttpURLConnection.HTTP_CONFLICT) {
        if ("AlreadyExists".equals(e.getStatus().getReason())) {
          return false;
        }
        throw e;
      }
      String cause = requireNonNullElse(e.getStatus().getMessage(), "");
      if (cause.contains("exceeded quota")) {
        throw new ProblemException(
            Reason.QUOTA_EXCEEDED,
            "The namespace's quota has no room for the job. Raise it, or lower executors.count, memory or cpu. Cause: "
                + cause);
      }
      ProblemException refusal =
          new ProblemException(
              Reason.POD_REFUSED,
              "Kubernetes refuses the job's " + object.getKind() + ". Cause: " + cause);
      throw cause.contains("is being terminated") ? refusal.hopeless() : refusal;
    }
  }
}

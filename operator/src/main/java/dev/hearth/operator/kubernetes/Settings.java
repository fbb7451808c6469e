package dev.hearth.operator.kubernetes;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.api.Storage;
import dev.hearth.operator.plan.Defaults;
import dev.hearth.operator.plan.Names;
import dev.hearth.operator.plan.Stores;
import io.fabric8.kubernetes.api.model.PodSecurityContext;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the chart tells the operator.
 *
 * @param namespace the operator's own, which holds the Secrets of the default storage
 * @param watch the namespaces to serve; empty for all
 * @param cleanupSeconds how long a failing store may delay the deletion of checkpoints
 */
public record Settings(
    String image,
    String imagePullPolicy,
    @Nullable Storage storage,
    String namespace,
    List<String> watch,
    PodSecurityContext podSecurityContext,
    Integer cleanupSeconds,
    Integer healthPort) {

  public Settings {
    imagePullPolicy = requireNonNullElse(imagePullPolicy, "IfNotPresent");
    namespace = requireNonNullElse(namespace, "default");
    watch = requireNonNullElse(watch, List.of());
    podSecurityContext = requireNonNullElse(podSecurityContext, JobResources.DEFAULT_SECURITY);
    cleanupSeconds = requireNonNullElse(cleanupSeconds, 120);
    healthPort = requireNonNullElse(healthPort, 8080);
    if (storage != null) {
      // A wrong default is refused now, and not by every job that relies on it.
      Stores.of(storage, new Names(namespace, "job", "00000000"), namespace);
    }
  }

  Defaults defaults() {
    return new Defaults(image, imagePullPolicy, storage, namespace);
  }
}

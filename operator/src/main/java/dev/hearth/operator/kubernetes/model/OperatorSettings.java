package dev.hearth.operator.kubernetes.model;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.hearth.api.Persistence;
import dev.hearth.api.Storage;
import dev.hearth.operator.plan.Defaults;
import dev.hearth.operator.plan.Names;
import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.plan.Pool;
import dev.hearth.operator.plan.Stores;
import io.fabric8.kubernetes.api.model.PodSecurityContext;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the chart tells the operator.
 *
 * @param namespace the operator's own, which holds its lease and the default storage's Secrets
 * @param watch the namespaces to serve; empty for all
 * @param allowedEndpoints the stores that the operator calls beside the default one; * is a
 *     wildcard
 * @param cleanupSeconds how long a failing store may delay the deletion of checkpoints
 * @param port for the probes and metrics
 * @param architecture of the nodes that job pods may run on; null for any
 * @param historyUrl where users reach the history server; null when there is none
 */
public record OperatorSettings(
    String image,
    String imagePullPolicy,
    @Nullable Storage storage,
    String namespace,
    String lease,
    List<String> watch,
    List<String> allowedEndpoints,
    PodSecurityContext podSecurityContext,
    Integer cleanupSeconds,
    Integer port,
    @Nullable String architecture,
    @Nullable String historyUrl,
    Persistence.@Nullable Pool pool) {

  public OperatorSettings {
    imagePullPolicy = requireNonNullElse(imagePullPolicy, "IfNotPresent");
    namespace = requireNonNullElse(namespace, "default");
    lease = requireNonNullElse(lease, "hearth");
    watch = requireNonNullElse(watch, List.of());
    allowedEndpoints = requireNonNullElse(allowedEndpoints, List.of("*"));
    podSecurityContext = requireNonNullElse(podSecurityContext, JobResources.DEFAULT_SECURITY);
    cleanupSeconds = requireNonNullElse(cleanupSeconds, 120);
    port = requireNonNullElse(port, 8080);
    if (storage != null) {
      // A wrong default is refused now, and not by every job that relies on it.
      Stores.of(storage, new Names(namespace, "job", "00000000"), namespace);
    }
    if (pool != null) {
      Pool.of(pool, namespace);
    }
  }

  public Defaults defaults() {
    return new Defaults(image, imagePullPolicy, storage, namespace, historyUrl, pool);
  }

  public JobResources resources(Plan plan) {
    return new JobResources(plan, podSecurityContext, architecture);
  }

  public Duration cleanupPatience() {
    return Duration.ofSeconds(cleanupSeconds);
  }

  public boolean allows(String endpoint) {
    return allowedEndpoints.stream()
        .map(
            glob ->
                Stream.of(glob.replaceAll("/+$", "").split("\\*", -1))
                    .map(Pattern::quote)
                    .collect(joining(".*", "(?i)", "")))
        .anyMatch(endpoint::matches);
  }
}

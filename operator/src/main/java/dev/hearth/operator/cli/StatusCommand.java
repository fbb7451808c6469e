package dev.hearth.operator.cli;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.api.Phase;
import dev.hearth.api.SparkJob;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "status", description = "Draws the caches and checkpoints of a job on the cluster.")
final class StatusCommand implements Callable<Integer> {
  private static final String CLEAR_SCREEN = "\033[H\033[J";

  @Parameters(paramLabel = "NAME", description = "The SparkJob.")
  private String name = "";

  @Option(
      names = {"-n", "--namespace"},
      paramLabel = "NAMESPACE",
      description = "Default: the context's.")
  private @Nullable String namespace;

  @Option(
      names = "--context",
      paramLabel = "CONTEXT",
      description = "The kubeconfig's context. Default: the current one.")
  private @Nullable String context;

  @Option(
      names = {"-w", "--watch"},
      description = "Follows the job until it has finished.")
  private boolean watch;

  @Override
  public Integer call() throws WrongCallException, InterruptedException {
    Config config = Config.autoConfigure(context);
    if (context != null
        && (config.getCurrentContext() == null
            || !config.getCurrentContext().getName().equals(context))) {
      throw new WrongCallException("--context: the kubeconfig has no context " + context);
    }
    if (config.getCurrentContext() == null && System.getenv("KUBERNETES_SERVICE_HOST") == null) {
      throw new WrongCallException(
          "there is no current context; set KUBECONFIG, or give --context");
    }
    config.setRequestRetryBackoffLimit(3);
    try (KubernetesClient client = new KubernetesClientBuilder().withConfig(config).build()) {
      return follow(
          client,
          requireNonNullElse(namespace, requireNonNullElse(config.getNamespace(), "default")));
    } catch (KubernetesClientException e) {
      throw new WrongCallException(
          "cannot read SparkJob %s from %s: %s"
              .formatted(
                  name,
                  config.getMasterUrl(),
                  e.getStatus() != null
                      ? e.getStatus().getMessage()
                      : requireNonNullElse(e.getCause(), e)));
    }
  }

  private int follow(KubernetesClient client, String in)
      throws WrongCallException, InterruptedException {
    String shown = "";
    while (true) {
      SparkJob job = client.resources(SparkJob.class).inNamespace(in).withName(name).get();
      if (job == null) {
        throw new WrongCallException("there is no SparkJob %s in namespace %s".formatted(name, in));
      }
      String renderer = StatusRenderer.of(job);
      if (!renderer.equals(shown)) {
        Hearth.OUT.print((!watch ? "" : Hearth.TERMINAL ? CLEAR_SCREEN : "\n") + renderer);
        Hearth.OUT.flush();
        shown = renderer;
      }
      if (!watch || job.getStatus().settled()) {
        return job.getStatus().phase() == Phase.FAILED ? Hearth.JOB_FAILED : 0;
      }
      TimeUnit.SECONDS.sleep(1);
    }
  }
}

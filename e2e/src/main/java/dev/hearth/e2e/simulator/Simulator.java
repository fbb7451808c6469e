package dev.hearth.e2e.simulator;

import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import io.fabric8.kubernetes.client.informers.ResourceEventHandler;
import io.fabric8.kubernetes.client.informers.SharedIndexInformer;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/**
 * Does for the simulated nodes what a kubelet would: {@code Simulator <this pod's address>}.
 * Drivers end together, once as many run as their label "jobs" says, so that the operator has all
 * at once.
 */
public final class Simulator implements ResourceEventHandler<Pod> {
  private static final String ROLE = "hearth.dev/role";

  private final KubernetesClient client = new KubernetesClientBuilder().build();
  private final ExecutorService kubelets = Executors.newFixedThreadPool(8);
  private final String address;

  private Simulator(String address) {
    this.address = address;
  }

  public static void main(String[] args) throws IOException, InterruptedException {
    new Simulator(args[0]).run();
  }

  private void run() throws IOException, InterruptedException {
    Drivers drivers = new Drivers();
    drivers.listen();
    Nodes nodes = new Nodes(client, 30);
    nodes.register();
    var unused =
        Executors.newSingleThreadScheduledExecutor()
            .scheduleWithFixedDelay(nodes::heartbeat, 0, 15, TimeUnit.SECONDS);
    SharedIndexInformer<Pod> pods = client.pods().withLabel(ROLE).inform(this);
    System.out.println("ready");
    String ended =
        "\"terminated\": {\"exitCode\": 0, \"message\": \"" + Drivers.lastWords() + "\"}";
    while (true) {
      TimeUnit.MILLISECONDS.sleep(500);
      List<Pod> running =
          pods.getStore().list().stream()
              .filter(
                  pod ->
                      label(pod, ROLE).equals("driver")
                          && pod.getStatus().getPhase().equals("Running"))
              .toList();
      if (!running.isEmpty() && drivers.allIdle(Integer.parseInt(label(running.get(0), "jobs")))) {
        running.forEach(driver -> report(driver, "Succeeded", ended));
      }
    }
  }

  @Override
  public void onAdd(Pod pod) {
    onUpdate(pod, pod);
  }

  @Override
  public void onUpdate(Pod before, Pod pod) {
    if (pod.isMarkedForDeletion()) {
      if (pod.getMetadata().getDeletionGracePeriodSeconds() > 0) {
        kubelets.execute(() -> client.resource(pod).withGracePeriod(0).delete());
      }
    } else if (pod.getSpec().getNodeName() != null
        && pod.getStatus().getPhase().equals("Pending")) {
      report(pod, "Running", "\"running\": {}");
    }
  }

  @Override
  public void onDelete(Pod pod, boolean missed) {}

  private void report(Pod pod, String phase, String state) {
    String patch =
        """
        {"status": {"phase": "%s", "podIP": "%s", "containerStatuses": [
          {"name": "spark", "image": "spark", "imageID": "", "ready": false, "restartCount": 0, "state": {%s}}]}}
        """
            .formatted(phase, address, state);
    kubelets.execute(
        () ->
            client
                .resource(pod)
                .subresource("status")
                .patch(PatchContext.of(PatchType.JSON_MERGE), patch));
  }

  private static String label(Pod pod, String name) {
    return pod.getMetadata().getLabels().getOrDefault(name, "");
  }
}

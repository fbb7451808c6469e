package dev.hearth.operator.kubernetes.act;

import dev.hearth.operator.driver.DriverPoller;
import dev.hearth.operator.kubernetes.model.JobResources;
import dev.hearth.operator.kubernetes.model.Placement;
import dev.hearth.operator.kubernetes.observe.JobContext;
import dev.hearth.operator.kubernetes.observe.StoreSecrets;
import dev.hearth.operator.lifecycle.ProblemException;
import dev.hearth.operator.plan.Names;
import dev.hearth.operator.status.Reason;
import dev.hearth.protocol.Env;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Creates a job's pods, and the Service and Secret that they need. */
record PodStarter(
    KubernetesClient client, JobContext jobContext, JobResources resources, Placement placement) {

  void startDriver(int attempt) throws ProblemException {
    if (jobContext.attemptWithService != attempt) {
      Service service = resources.service(attempt);
      // A quota is charged for a request to create it even when it exists.
      if (client.resource(service).get() == null) {
        ResourceCreator.create(client, service);
      }
      jobContext.attemptWithService = attempt;
    }
    create(resources.driver(attempt, secretVariables(attempt, true)));
  }

  void startExecutor(int attempt, int id) throws ProblemException {
    create(resources.executor(attempt, id, secretVariables(attempt, false)));
  }

  private void create(Pod pod) throws ProblemException {
    jobContext.pods.expect(pod.getMetadata().getName());
    ResourceCreator.create(client, placement.applyTo(pod));
  }

  /** The variables in the attempt's Secret, which is made with the driver. */
  private Set<String> secretVariables(int attempt, boolean forDriver) throws ProblemException {
    Names names = resources.plan().names();
    Optional<Secret> secret = jobContext.secret(names.namespace(), names.driver(attempt));
    if (secret.isPresent()) {
      Set<String> variables = new HashSet<>(secret.get().getData().keySet());
      variables.remove(JobResources.LAUNCH_KEY);
      return variables;
    }
    if (!forDriver) {
      throw new ProblemException(
          Reason.SECRET_NOT_FOUND,
          "Secret "
              + names.driver(attempt)
              + " was deleted, so no executor can join this attempt. Delete the driver's pod to start another.");
    }
    Map<String, String> variables = StoreSecrets.of(client).variables(resources.plan());
    variables.put(Env.TOKEN, DriverPoller.newToken());
    ResourceCreator.create(client, resources.secret(attempt, variables));
    return variables.keySet();
  }
}

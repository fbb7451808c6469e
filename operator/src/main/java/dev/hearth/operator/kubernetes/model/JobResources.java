package dev.hearth.operator.kubernetes.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hearth.api.SparkJob;
import dev.hearth.operator.plan.Device;
import dev.hearth.operator.plan.HostNetwork;
import dev.hearth.operator.plan.Images;
import dev.hearth.operator.plan.Jvm;
import dev.hearth.operator.plan.Names;
import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.plan.Role;
import dev.hearth.operator.plan.SearchPaths;
import dev.hearth.operator.plan.Size;
import dev.hearth.protocol.Env;
import dev.hearth.protocol.Json;
import dev.hearth.protocol.Launch;
import io.fabric8.kubernetes.api.model.AffinityBuilder;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.ContainerPort;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.IntOrString;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.ObjectMetaBuilder;
import io.fabric8.kubernetes.api.model.OwnerReference;
import io.fabric8.kubernetes.api.model.OwnerReferenceBuilder;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodBuilder;
import io.fabric8.kubernetes.api.model.PodSecurityContext;
import io.fabric8.kubernetes.api.model.PodSecurityContextBuilder;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.SecretBuilder;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.ServiceBuilder;
import io.fabric8.kubernetes.api.model.ServicePort;
import io.fabric8.kubernetes.api.model.ServicePortBuilder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The Kubernetes objects of a job, made with no call to the API server.
 *
 * @param architecture of the nodes that Hearth's image can run on; null for any
 */
public record JobResources(Plan plan, PodSecurityContext security, @Nullable String architecture) {
  public static final PodSecurityContext DEFAULT_SECURITY =
      new PodSecurityContextBuilder()
          .withRunAsNonRoot(true)
          .withRunAsUser(185L)
          .withRunAsGroup(185L)
          .withFsGroup(185L)
          .withFsGroupChangePolicy("OnRootMismatch")
          .withNewSeccompProfile()
          .withType("RuntimeDefault")
          .endSeccompProfile()
          .build();

  public static final int DRIVER_PORT = 7077;
  private static final String ENDPOINT = "hearth-endpoint";
  private static final String LOCAL_DIRS = "SPARK_LOCAL_DIRS";
  public static final String LAUNCH_KEY = "launch.json";

  /** How long an executor that is drained or released has to pass its blocks on. */
  private static final long SECONDS_TO_HAND_OVER = 120;

  public JobResources(Plan plan, PodSecurityContext security) {
    this(plan, security, null);
  }

  /** The images that this driver's pod was given, whatever the chart's have become since. */
  public static Images images(Pod driver, Images planned) {
    return image(driver.getSpec().getContainers(), Plan.CONTAINER)
        .map(
            spark ->
                new Images(
                    spark,
                    image(driver.getSpec().getInitContainers(), SparkPod.LENDER).orElse(spark),
                    planned.pullPolicy(),
                    planned.prepared()))
        .orElse(planned);
  }

  /** The port on which this driver's pod answers the operator. */
  public static int endpointPort(Pod driver) {
    return driver.getSpec().getContainers().stream()
        .flatMap(container -> container.getPorts().stream())
        .filter(port -> ENDPOINT.equals(port.getName()))
        .map(ContainerPort::getContainerPort)
        .findAny()
        .orElse(DRIVER_PORT);
  }

  /** What a job starts with. The Secret's token and keys are made only then. */
  public List<HasMetadata> firstAttempt() {
    List<HasMetadata> all =
        new ArrayList<>(List.of(service(1), secret(1, Map.of()), driver(1, Set.of(Env.TOKEN))));
    IntStream.rangeClosed(1, plan.executors())
        .forEach(id -> all.add(executor(1, id, Set.of(Env.TOKEN))));
    return all;
  }

  /**
   * By which executors find their driver. It exists first, so that no look-up fails and is cached.
   */
  public Service service(int attempt) {
    List<ServicePort> ports =
        new ArrayList<>(List.of(port("hearth", DRIVER_PORT, listeningPort())));
    plan.uiPort().ifPresent(number -> ports.add(port("ui", number, number)));
    return new ServiceBuilder()
        .withMetadata(owned(plan.names().driver(attempt), attempt).build())
        .withNewSpec()
        .withSelector(Labels.of(plan.names().uid(), Role.DRIVER, attempt))
        .withPublishNotReadyAddresses(true)
        .withPorts(ports)
        .endSpec()
        .build();
  }

  /** An attempt's token, keys and launch file. Arguments and sparkConf may hold passwords too. */
  public Secret secret(int attempt, Map<String, String> variables) {
    return secret(
        owned(plan.names().driver(attempt), attempt).build(), plan.launch(attempt), variables);
  }

  public Pod driver(int attempt, Set<String> secrets) {
    String name = plan.names().driver(attempt);
    SparkPod driver = sized(plan.driver()).variable(Env.DRIVER_PORT, listeningPort());
    if (plan.driver().hostNetwork()) {
      driver.hostPort(ENDPOINT, listeningPort());
      plan.uiPort().ifPresent(port -> driver.hostPort("hearth-ui", port));
    }
    PodSpec spec = driver.build(name, secrets);
    return pod(
        Role.DRIVER,
        owned(name, attempt)
            .addToLabels(Labels.ROLE, Role.DRIVER.word())
            .addToFinalizers(Labels.DRIVER_FINALIZER)
            .build(),
        spec);
  }

  public Pod executor(int attempt, int id, Set<String> secrets) {
    String driver = plan.names().driver(attempt);
    PodSpec spec =
        sized(plan.executor())
            .variable(Env.DRIVER_HOST, driver + "." + plan.names().namespace() + ".svc")
            .variable(Env.DRIVER_PORT, DRIVER_PORT)
            .variable(Env.EXECUTOR_ID, id)
            .fieldVariable(Env.NODE, "spec.nodeName")
            .build(driver, secrets);
    spec.setTerminationGracePeriodSeconds(SECONDS_TO_HAND_OVER);
    if (plan.replicated()) {
      spread(spec, attempt);
    }
    ObjectMeta meta =
        owned(plan.names().executor(attempt, id), attempt)
            .addToLabels(Labels.ROLE, Role.EXECUTOR.word())
            .addToLabels(Labels.EXECUTOR_ID, Integer.toString(id))
            .build();
    return pod(Role.EXECUTOR, meta, spec);
  }

  /** It has no owner: the garbage collector would remove it just when a deleted job needs it. */
  public Pod cleaner(Set<String> secrets, Duration limit) {
    List<String> command =
        SearchPaths.of(plan, Role.DRIVER)
            .command(
                plan.images().home(),
                home ->
                    plan.driver()
                        .toolCommand(
                            Launch.CLEANER_MAIN,
                            "java",
                            home,
                            SparkPod.TEMPORARY,
                            SparkPod.LAUNCH_FILE));
    // A quota that demands a limit of the driver demands one of the cleaner too.
    Optional<String> cpuLimit = plan.driver().cpuLimit();
    String cpu =
        cpuLimit.isPresent() && plan.driver().milliCpu() < 100 ? plan.driver().cpu() : "100m";
    PodSpec spec =
        new SparkPod(plan, security, command, cpu, cpuLimit, Size.mebibytes(640), null)
            .build(cleanerName(), secrets);
    spec.setActiveDeadlineSeconds(limit.toSeconds());
    // The driver's template may hold what reaching the store takes.
    return pod(Role.DRIVER, meta(cleanerName()).addToLabels(Labels.ROLE, "cleaner").build(), spec);
  }

  public Secret cleanerSecret(int attempt, Map<String, String> variables) {
    return secret(meta(cleanerName()).build(), plan.cleanerLaunch(attempt), variables);
  }

  private static ServicePort port(String name, int number, int target) {
    return new ServicePortBuilder()
        .withName(name)
        .withPort(number)
        .withTargetPort(new IntOrString(target))
        .build();
  }

  private int listeningPort() {
    return plan.driver().hostNetwork() ? HostNetwork.endpointPort(plan.names()) : DRIVER_PORT;
  }

  private static Optional<String> image(List<Container> containers, String name) {
    return containers.stream()
        .filter(container -> name.equals(container.getName()))
        .findAny()
        .map(Container::getImage);
  }

  private Pod pod(Role role, ObjectMeta meta, PodSpec spec) {
    if (architecture != null) {
      spec.setNodeSelector(Map.of("kubernetes.io/arch", architecture));
    }
    if (plan.jvm(role).hostNetwork()) {
      // Otherwise the pod asks its node's name server, which knows no Service.
      spec.setDnsPolicy("ClusterFirstWithHostNet");
    }
    return StrategicMerge.apply(
        new PodBuilder().withMetadata(meta).withSpec(spec).build(),
        plan.jvm(role).spec().podTemplate());
  }

  private String cleanerName() {
    return plan.names().stem() + "-cleaner";
  }

  private SparkPod sized(Jvm jvm) {
    SparkPod pod =
        new SparkPod(
            plan,
            security,
            SearchPaths.of(plan, jvm.role())
                .command(
                    plan.images().home(),
                    home -> jvm.command("java", home, SparkPod.TEMPORARY, SparkPod.LAUNCH_FILE)),
            jvm.cpu(),
            jvm.cpuLimit(),
            jvm.memory().pod(),
            jvm.disk());
    if (plan.storeOnDemand()) {
      pod.variable(Env.STORE_ON_DEMAND, true);
    }
    for (Device device : plan.devices(jvm.role())) {
      device.resource().ifPresent(resource -> pod.device(resource, device.amount()));
    }
    if (!jvm.scratchVolumes().isEmpty()
        && plan.spec().env().stream().noneMatch(given -> given.name().equals(LOCAL_DIRS))) {
      pod.variable(LOCAL_DIRS, String.join(",", jvm.scratchVolumes().folders()));
    }
    return pod;
  }

  /** Preferred, not required: on one node, copies that share it beat a job that never starts. */
  private void spread(PodSpec spec, int attempt) {
    spec.setAffinity(
        new AffinityBuilder()
            .withNewPodAntiAffinity()
            .addNewPreferredDuringSchedulingIgnoredDuringExecution()
            .withWeight(100)
            .withNewPodAffinityTerm()
            .withTopologyKey("kubernetes.io/hostname")
            .withNewLabelSelector()
            .withMatchLabels(Labels.of(plan.names().uid(), Role.EXECUTOR, attempt))
            .endLabelSelector()
            .endPodAffinityTerm()
            .endPreferredDuringSchedulingIgnoredDuringExecution()
            .endPodAntiAffinity()
            .build());
  }

  private static Secret secret(ObjectMeta meta, Launch launch, Map<String, String> variables) {
    Map<String, String> data = new TreeMap<>();
    variables.forEach(
        (name, value) -> data.put(name, Base64.getEncoder().encodeToString(value.getBytes(UTF_8))));
    data.put(LAUNCH_KEY, Base64.getEncoder().encodeToString(Json.write(launch)));
    return new SecretBuilder().withMetadata(meta).withImmutable(true).withData(data).build();
  }

  private ObjectMetaBuilder owned(String name, int attempt) {
    return owned(name).addToLabels(Labels.ATTEMPT, Integer.toString(attempt));
  }

  ObjectMetaBuilder owned(String name) {
    return meta(name).addToOwnerReferences(owner(SparkJob.class, plan.names()));
  }

  static OwnerReference owner(Class<? extends HasMetadata> kind, Names names) {
    return new OwnerReferenceBuilder()
        .withApiVersion(HasMetadata.getApiVersion(kind))
        .withKind(HasMetadata.getKind(kind))
        .withName(names.job())
        .withUid(names.uid())
        .withController(true)
        .build();
  }

  private ObjectMetaBuilder meta(String name) {
    return new ObjectMetaBuilder()
        .withName(name)
        .withNamespace(plan.names().namespace())
        .addToLabels("app.kubernetes.io/managed-by", "hearth")
        .addToLabels(Labels.JOB, plan.names().label())
        .addToLabels(Labels.JOB_UID, plan.names().uid())
        .addToAnnotations(Labels.JOB_NAME, plan.names().job());
  }
}

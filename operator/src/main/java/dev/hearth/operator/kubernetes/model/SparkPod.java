package dev.hearth.operator.kubernetes.model;

import dev.hearth.api.Environment;
import dev.hearth.operator.plan.Home;
import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.plan.Pool;
import dev.hearth.operator.plan.Size;
import dev.hearth.operator.plan.Store;
import dev.hearth.protocol.Env;
import io.fabric8.kubernetes.api.model.ConfigMapEnvSource;
import io.fabric8.kubernetes.api.model.ConfigMapKeySelector;
import io.fabric8.kubernetes.api.model.ContainerBuilder;
import io.fabric8.kubernetes.api.model.EnvFromSource;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.EnvVarSourceBuilder;
import io.fabric8.kubernetes.api.model.KeyToPath;
import io.fabric8.kubernetes.api.model.LocalObjectReference;
import io.fabric8.kubernetes.api.model.PodSecurityContext;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.PodSpecBuilder;
import io.fabric8.kubernetes.api.model.Quantity;
import io.fabric8.kubernetes.api.model.SecretEnvSource;
import io.fabric8.kubernetes.api.model.SecretKeySelector;
import io.fabric8.kubernetes.api.model.Volume;
import io.fabric8.kubernetes.api.model.VolumeBuilder;
import io.fabric8.kubernetes.api.model.VolumeMountBuilder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** What the pods of drivers, executors and cleaners have in common. */
final class SparkPod {

  static final String LAUNCH_FILE = SparkPod.SECRET_FILES + "/" + JobResources.LAUNCH_KEY;
  static final String TEMPORARY = "/tmp";
  static final String LENDER = "hearth-runtime";

  private static final String SECRET_FILES = "/etc/hearth";
  private static final String SCRATCH = Home.WORK;
  private static final long GRACE_SECONDS = 15;

  private final Plan plan;
  private final ContainerBuilder container;
  private final PodSpecBuilder pod;

  SparkPod(
      Plan plan,
      PodSecurityContext security,
      List<String> command,
      String cpu,
      Optional<String> cpuLimit,
      Size memory,
      @Nullable Size disk) {
    this.plan = plan;
    Map<String, Quantity> requests =
        new TreeMap<>(Map.of("cpu", new Quantity(cpu), "memory", quantity(memory)));
    if (disk != null) {
      requests.put("ephemeral-storage", quantity(disk));
    }
    Map<String, Quantity> limits = new TreeMap<>(Map.of("memory", quantity(memory)));
    cpuLimit.ifPresent(limit -> limits.put("cpu", new Quantity(limit)));
    container =
        new ContainerBuilder()
            .withName(Plan.CONTAINER)
            .withImage(plan.images().spark())
            .withImagePullPolicy(plan.images().pullPolicy())
            .withCommand(literal(LentRuntime.inImage(plan.images(), command)))
            .withWorkingDir(SCRATCH)
            .withTerminationMessagePolicy("FallbackToLogsOnError")
            .withNewResources()
            .withRequests(requests)
            .withLimits(limits)
            .endResources()
            .withNewSecurityContext()
            .withAllowPrivilegeEscalation(false)
            .withReadOnlyRootFilesystem(true)
            .withNewCapabilities()
            .withDrop("ALL")
            .endCapabilities()
            .endSecurityContext();
    pod =
        new PodSpecBuilder()
            .withRestartPolicy("Never")
            .withAutomountServiceAccountToken(false)
            .withEnableServiceLinks(false)
            .withTerminationGracePeriodSeconds(GRACE_SECONDS)
            .withServiceAccountName(plan.spec().serviceAccountName())
            .withImagePullSecrets(
                plan.spec().imagePullSecrets().stream()
                    .map(secret -> new LocalObjectReference(secret.name()))
                    .toList())
            .withSecurityContext(security);
    mount(
        SCRATCH,
        new VolumeBuilder()
            .withName("scratch")
            .withNewEmptyDir()
            .withSizeLimit(disk == null ? null : quantity(disk))
            .endEmptyDir()
            .build());
    mount(TEMPORARY, new VolumeBuilder().withName("tmp").withNewEmptyDir().endEmptyDir().build());
    if (plan.store() instanceof Store.Claim claim) {
      mount(
          Store.Claim.MOUNT,
          new VolumeBuilder()
              .withName("checkpoints")
              .withNewPersistentVolumeClaim(claim.claimName(), false)
              .build());
    }
    Optional.ofNullable(plan.pool())
        .flatMap(pool -> pool.claimBeside(plan.store()))
        .ifPresent(
            claim ->
                mount(
                    Pool.MOUNT,
                    new VolumeBuilder()
                        .withName("hearth-pool")
                        .withNewPersistentVolumeClaim(claim, false)
                        .build()));
    if (plan.images().lent()) {
      lendRuntime();
    }
    addUsersEnvironment();
    fieldVariable(Env.HOST, "status.podIP");
    variable(Env.SCRATCH, SCRATCH);
    variable(Env.TERMINATION_LOG, "/dev/termination-log");
  }

  SparkPod variable(String name, Object value) {
    container.addToEnv(new EnvVar(name, literal(value.toString()), null));
    return this;
  }

  SparkPod fieldVariable(String name, String field) {
    container.addToEnv(
        new EnvVar(name, null, new EnvVarSourceBuilder().withNewFieldRef("v1", field).build()));
    return this;
  }

  /** Kubernetes takes the limit of a device for its request too. */
  SparkPod device(String resource, int amount) {
    container
        .editResources()
        .addToLimits(resource, new Quantity(Integer.toString(amount)))
        .endResources();
    return this;
  }

  /** Has the scheduler choose a node on which no other pod has claimed this port. */
  SparkPod hostPort(String name, int port) {
    container.addNewPort().withName(name).withContainerPort(port).withHostPort(port).endPort();
    return this;
  }

  /** Finishes the pod, given the Secret with its launch file and the variables in that. */
  PodSpec build(String secret, Set<String> variables) {
    List<KeyToPath> files =
        new ArrayList<>(
            List.of(new KeyToPath(JobResources.LAUNCH_KEY, null, JobResources.LAUNCH_KEY)));
    for (String name : new TreeSet<>(variables)) {
      if (name.equals(Env.S3_CA)) {
        // A bundle can be larger than a variable may be.
        files.add(new KeyToPath(name, null, "ca.crt"));
        variable(name, SECRET_FILES + "/ca.crt");
      } else {
        container.addToEnv(
            new EnvVar(
                name,
                null,
                new EnvVarSourceBuilder().withNewSecretKeyRef(name, secret, false).build()));
      }
    }
    mount(
        SECRET_FILES,
        new VolumeBuilder()
            .withName("launch")
            .withNewSecret()
            .withSecretName(secret)
            .withItems(files)
            .endSecret()
            .build());
    return pod.withContainers(container.build()).build();
  }

  private void lendRuntime() {
    mount(
        Home.LENT.folder(),
        new VolumeBuilder().withName("hearth-runtime").withNewEmptyDir().endEmptyDir().build());
    pod.addToInitContainers(
        new ContainerBuilder()
            .withName(LENDER)
            .withImage(plan.images().runtime())
            .withImagePullPolicy(plan.images().pullPolicy())
            .withCommand(literal(LentRuntime.DELIVERY))
            .withResources(container.buildResources())
            .withSecurityContext(container.buildSecurityContext())
            .withTerminationMessagePolicy("FallbackToLogsOnError")
            .withVolumeMounts(container.buildLastVolumeMount())
            .build());
  }

  private void addUsersEnvironment() {
    // glibc keeps eight arenas for each of the node's cores, and they all count against overhead.
    Map<String, String> values = new LinkedHashMap<>(Map.of("MALLOC_ARENA_MAX", "2"));
    values.putAll(plan.env());
    values.forEach(this::variable);
    for (Environment.Variable variable : plan.spec().env()) {
      Environment.ValueFrom from = variable.valueFrom();
      if (from != null) {
        Environment.Key secret = from.secretKeyRef();
        Environment.Key map = from.configMapKeyRef();
        container.addToEnv(
            new EnvVar(
                variable.name(),
                null,
                new EnvVarSourceBuilder()
                    .withSecretKeyRef(
                        secret == null
                            ? null
                            : new SecretKeySelector(secret.key(), secret.name(), secret.optional()))
                    .withConfigMapKeyRef(
                        map == null
                            ? null
                            : new ConfigMapKeySelector(map.key(), map.name(), map.optional()))
                    .build()));
      }
    }
    for (Environment.Source source : plan.spec().envFrom()) {
      container.addToEnvFrom(
          new EnvFromSource(
              source.configMapRef() == null
                  ? null
                  : new ConfigMapEnvSource(source.configMapRef().name(), null),
              source.prefix(),
              source.secretRef() == null
                  ? null
                  : new SecretEnvSource(source.secretRef().name(), null)));
    }
  }

  private void mount(String path, Volume volume) {
    pod.addToVolumes(volume);
    container.addToVolumeMounts(
        new VolumeMountBuilder().withName(volume.getName()).withMountPath(path).build());
  }

  /** Kubernetes expands $(NAME) in commands and variables, and reads $$ as one dollar. */
  private static String literal(String text) {
    return text.replace("$", "$$");
  }

  private static List<String> literal(List<String> words) {
    return words.stream().map(SparkPod::literal).toList();
  }

  private static Quantity quantity(Size size) {
    return new Quantity(size.toString());
  }
}

package dev.hearth.e2e.kubernetes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.hearth.e2e.cluster.Kubectl;
import dev.hearth.e2e.cluster.TestCluster;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;

/** The cluster, with Hearth's images and chart. */
public final class Installation implements AutoCloseable {
  static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
  static final Path CHART = ROOT.resolve("charts/hearth");
  static final String NAMESPACE = "hearth";
  static final String S3_ENDPOINT = "http://hearth-s3.hearth.svc:8333";
  static final String OPERATOR = "app.kubernetes.io/component=operator";

  public final TestCluster cluster = TestCluster.start();
  public final Kubectl kubectl = cluster.kubectl().in(NAMESPACE);
  public final String sparkImage;
  public final String operatorImage;

  /** How often the operator's container ended before it first led. */
  final int falseStarts;

  private final String s3Image;

  /** Installs it with the tests' values. */
  public Installation() {
    try {
      sparkImage =
          cluster.load(ROOT.resolve("runtime-image/target/jib-image.tar"), "hearth/spark:test");
      operatorImage =
          cluster.load(ROOT.resolve("operator/target/jib-image.tar"), "hearth/operator:test");
      s3Image = cluster.load(ROOT.resolve("target/images/s3.tar"), "hearth/s3:test");
      kubectl.apply(restrictedNamespace(NAMESPACE)).orThrow();
      // A cluster that was kept up still runs the last build, under the same tag.
      kubectl.run("delete", "pods", "--selector", OPERATOR);
      helm(CHART);
      falseStarts =
          kubectl.get("pod", leader()).at("/status/containerStatuses/0/restartCount").asInt(-1);
    } catch (RuntimeException e) {
      cluster.close();
      throw e;
    }
  }

  static String restrictedNamespace(String name) {
    return "{apiVersion: v1, kind: Namespace, metadata: {name: %s, labels: {pod-security.kubernetes.io/enforce: restricted}}}"
        .formatted(name)
        .transform(ClusterJob::json);
  }

  /** Installs or upgrades the release, with the tests' values and these on top. */
  void helm(Path chart, String... values) {
    List<String> args =
        new ArrayList<>(
            List.of(
                "upgrade",
                "--install",
                "hearth",
                chart.toString(),
                "--namespace",
                NAMESPACE,
                "--wait"));
    Stream.concat(
            Stream.of(
                "image.repository=" + sparkImage.substring(0, sparkImage.lastIndexOf('/')),
                "image.tag=test",
                "trialS3.enabled=true",
                "trialS3.image=" + s3Image,
                "checkpoint.cleanupSeconds=20",
                "checkpoint.allowedEndpoints={http://*.svc:8333,https://*.svc:8333}"),
            Stream.of(values))
        .forEach(value -> args.addAll(List.of("--set", value)));
    cluster.helm(args.toArray(String[]::new)).orThrow();
    awaitLeader();
  }

  /** Skips the test on k3s, where the machine may have nothing but Docker. */
  void skipOnK3s(String reason) {
    assumeTrue(cluster.isBuiltFromPackages(), "does not run on k3s: " + reason);
  }

  /** Stops the operator, does something, and starts it again. */
  void withoutOperator(Runnable meanwhile) {
    kubectl.run("scale", "deployment", "hearth", "--replicas=0");
    try {
      ClusterJob.eventually("no operator")
          .until(() -> kubectl.get("pods", "--selector", OPERATOR).path("items").isEmpty());
      meanwhile.run();
    } finally {
      // A free lease spares the test the wait for it.
      kubectl.attempt("delete", "lease", "hearth");
      kubectl.run("scale", "deployment", "hearth", "--replicas=1");
      awaitLeader();
    }
  }

  /** A container's first process takes no signal from inside, unless its pod shares processes. */
  void allowSignals(String deployment) {
    kubectl.run(
        "patch",
        "deployment",
        deployment,
        "--patch",
        ClusterJob.json("spec: {template: {spec: {shareProcessNamespace: true}}}"));
    kubectl.run("rollout", "status", "deployment/" + deployment);
  }

  /** Needs {@link #allowSignals}. Returns false if the leader's JVM does not run just now. */
  boolean killOperator() {
    String pod = leader();
    if (!kubectl.signal(pod, "java", "KILL")) {
      return false;
    }
    // A new pod and a free lease spare the test the kubelet's growing delays, and the lease's.
    kubectl.run("delete", "pod", pod, "--grace-period=1");
    kubectl.attempt("delete", "lease", "hearth");
    return true;
  }

  String storeNode() {
    return kubectl
        .get("pods", "--selector=app.kubernetes.io/component=s3")
        .at("/items/0/spec/nodeName")
        .asText();
  }

  String otherNode(String node) {
    return kubectl
        .get("nodes", "--field-selector=metadata.name!=" + node)
        .at("/items/0/metadata/name")
        .asText();
  }

  void awaitLeader() {
    ClusterJob.eventually("an operator to lead").ignoreExceptions().until(() -> leads(leader()));
  }

  /** After an upgrade, the lease still names the pod that is on its way out. */
  private boolean leads(String pod) {
    return !kubectl.get("pod", pod).path("metadata").has("deletionTimestamp")
        && kubectl.run("logs", pod).contains("Started event processing");
  }

  public String leader() {
    return kubectl.get("lease", "hearth").at("/spec/holderIdentity").asText();
  }

  /** One of the trial store's keys. */
  String key(String name) {
    return new String(
        Base64.getDecoder()
            .decode(kubectl.get("secret", "hearth-s3").path("data").path(name).asText()),
        UTF_8);
  }

  @Override
  public void close() {
    cluster.close();
  }

  /** Changes the release's values. */
  public void configure(String... values) {
    helm(CHART, values);
  }
}

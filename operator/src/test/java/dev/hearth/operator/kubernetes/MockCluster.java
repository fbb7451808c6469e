package dev.hearth.operator.kubernetes;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hearth.api.SparkJob;
import dev.hearth.api.SparkJobStatus;
import dev.hearth.operator.Jobs;
import dev.hearth.operator.kubernetes.model.Labels;
import dev.hearth.operator.kubernetes.model.OperatorSettings;
import dev.hearth.operator.kubernetes.observe.JobCloner;
import dev.hearth.operator.manifest.Formats;
import io.fabric8.kubernetes.api.model.Event;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.ConfigBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.dsl.Resource;
import io.fabric8.kubernetes.client.dsl.base.CustomResourceDefinitionContext;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import io.fabric8.kubernetes.client.server.mock.KubernetesMixedDispatcher;
import io.fabric8.kubernetes.client.server.mock.KubernetesMockServer;
import io.fabric8.mockwebserver.MockWebServer;
import io.fabric8.mockwebserver.ServerRequest;
import io.fabric8.mockwebserver.ServerResponse;
import io.fabric8.mockwebserver.http.MockResponse;
import io.fabric8.mockwebserver.http.RecordedRequest;
import io.javaoperatorsdk.operator.Operator;
import java.io.IOException;
import java.net.InetAddress;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Logger;

/** The real reconciler, on an API server that only stores objects. Tests play the kubelet. */
final class MockCluster implements AutoCloseable {
  static final String NAMESPACE = "team";
  private static final Logger REQUEST_LOG = Logger.getLogger(MockWebServer.class.getName());

  final KubernetesClient client;
  final List<String> patches = new CopyOnWriteArrayList<>();

  private final KubernetesMockServer server;
  private final Operator operator;

  MockCluster() throws IOException {
    REQUEST_LOG.setLevel(java.util.logging.Level.WARNING);
    Map<ServerRequest, Queue<ServerResponse>> responses = new HashMap<>();
    server =
        new KubernetesMockServer(
            new io.fabric8.mockwebserver.Context(),
            new MockWebServer(),
            responses,
            new KubernetesMixedDispatcher(responses) {
              @Override
              public MockResponse dispatch(RecordedRequest request) {
                if (request.getMethod().equals("PATCH")) {
                  patches.add(new String(request.getBody().getBytes(), UTF_8));
                }
                if (request.getMethod().equals("POST")
                    && request.getPath().contains("/pods")
                    && new String(request.getBody().getBytes(), UTF_8)
                        .contains("webhook-is-down")) {

                  return new MockResponse()
                      .setResponseCode(500)
                      .setBody(
                          "{\"apiVersion\": \"v1\", \"kind\": \"Status\", \"code\": 500, \"message\": \"failed calling webhook\"}");
                }
                if (request.getMethod().equals("GET")
                    && request.getPath().endsWith("/api-is-down")) {
                  return new MockResponse().setResponseCode(503);
                }
                return super.dispatch(request);
              }
            },
            false);
    server.init(InetAddress.getLoopbackAddress(), 0);
    server.expectCustomResource(
        CustomResourceDefinitionContext.fromCustomResourceType(SparkJob.class));
    client = connect();
    KubernetesClient own = connect();
    operator =
        new Operator(
            config ->
                config
                    .withKubernetesClient(own)
                    .withResourceCloner(new JobCloner(own.getKubernetesSerialization())));
    operator.register(
        new SparkJobReconciler(
            own, Formats.YAML.readValue("image: spark", OperatorSettings.class), Clock.systemUTC()),
        config -> config.settingNamespace(NAMESPACE));
    operator.start();
  }

  void submit(String name, String spec) {
    SparkJob job = Jobs.named(name, spec);
    job.getMetadata().setUid(null);
    client.resource(job).create();
  }

  Resource<SparkJob> job(String name) {
    return client.resources(SparkJob.class).inNamespace(NAMESPACE).withName(name);
  }

  void edit(String name, String spec) throws IOException {
    job(name)
        .patch(
            PatchContext.of(PatchType.JSON_MERGE),
            Formats.YAML.readTree("spec: {" + spec + "}").toString());
  }

  SparkJobStatus status(String name) {
    return job(name).get().getStatus();
  }

  List<Pod> pods(String job, String role) {
    return client
        .pods()
        .inNamespace(NAMESPACE)
        .withLabel("hearth.dev/job", job)
        .withLabel(Labels.ROLE, role)
        .list()
        .getItems();
  }

  /** The Services and Secrets of a job. */
  List<HasMetadata> others(String job) {
    List<HasMetadata> all =
        new ArrayList<>(
            client
                .services()
                .inNamespace(NAMESPACE)
                .withLabel("hearth.dev/job", job)
                .list()
                .getItems());
    all.addAll(
        client.secrets().inNamespace(NAMESPACE).withLabel("hearth.dev/job", job).list().getItems());
    return all;
  }

  List<String> events(String job) {
    return client.v1().events().inNamespace(NAMESPACE).list().getItems().stream()
        .filter(event -> event.getInvolvedObject().getName().equals(job))
        .map(Event::getReason)
        .toList();
  }

  /** No pod gets an address, so the operator polls no driver. */
  void setState(Pod pod, String state) throws IOException {
    client
        .resource(pod)
        .patch(
            PatchContext.of(PatchType.JSON_MERGE),
            Formats.YAML
                .readTree("status: {containerStatuses: [{name: spark, state: {" + state + "}}]}")
                .toString());
  }

  @Override
  public void close() {
    operator.stop();
    client.close();
    server.destroy();
  }

  private KubernetesClient connect() {
    return HearthOperator.connect(
        new ConfigBuilder(Config.empty())
            .withMasterUrl("http://127.0.0.1:" + server.getPort())
            .withHttp2Disable(true)
            .build());
  }
}

package dev.hearth.e2e.benchmark;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hearth.e2e.cluster.Kubectl;
import dev.hearth.e2e.kubernetes.Installation;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/**
 * What a job costs the operator among a thousand, and among a hundred. There is a default store.
 */
@EnabledIfSystemProperty(
    named = "hearth.images",
    matches = "true",
    disabledReason = "needs -Pcluster")
class OperatorBenchmark {
  private static final String SIMULATOR =
      """
      apiVersion: v1
      kind: Pod
      metadata: {name: simulator}
      spec:
        restartPolicy: Never
        terminationGracePeriodSeconds: 1
        containers:
          - name: simulator
            image: %s
            env: [{name: IP, valueFrom: {fieldRef: {fieldPath: status.podIP}}}]
            command: [java, -Xmx1g, "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", -cp, "/jobs/jobs.jar:/app/libs/*"]
            args:
              - -Djava.util.concurrent.ForkJoinPool.common.parallelism=4
              - -Dsun.net.httpserver.maxIdleConnections=2000
              - dev.hearth.e2e.simulator.Simulator
              - $(IP)
            volumeMounts: [{name: jobs, mountPath: /jobs}]
        volumes: [{name: jobs, configMap: {name: jobs}}]
      """;

  /**
   * The API server counts requests by flow schema, so this one has it count the operator's writes.
   */
  private static final String WRITES =
      """
      apiVersion: flowcontrol.apiserver.k8s.io/v1
      kind: FlowSchema
      metadata: {name: hearth-writes}
      spec:
        priorityLevelConfiguration: {name: workload-low}
        matchingPrecedence: 500
        rules:
          - subjects: [{kind: ServiceAccount, serviceAccount: {namespace: hearth, name: hearth}}]
            resourceRules:
              - verbs: [create, update, patch, delete, deletecollection]
                apiGroups: ["*"]
                resources: ["*"]
                namespaces: [%s]
      """;

  private static final String JOB =
      """
      ---
      apiVersion: hearth.dev/v1
      kind: SparkJob
      metadata: {name: job-%d}
      spec:
        application: {file: /app.jar}
        driver:
          podTemplate: &simulated
            metadata: {labels: {jobs: "%d"}}
            spec: {nodeSelector: {simulated: "true"}, tolerations: [{key: simulated, operator: Exists}]}
        executors: {count: 2, podTemplate: *simulated}
      """;

  private record Cost(double millis, double writes) {}

  @Test
  void aThousandJobsAgainstAHundred() throws IOException {
    try (Installation hearth = new Installation();
        Workbench bench = new Workbench(hearth)) {
      try {
        bench.kubectl.apply(WRITES.formatted(bench.name)).orThrow();
        bench.kubectl.apply(SIMULATOR.formatted(hearth.operatorImage)).orThrow();
        Workbench.patiently()
            .until(() -> bench.kubectl.attempt("logs", "simulator").out().contains("ready"));
        measure(hearth, bench);
      } finally {
        bench.kubectl.run("delete", "flowschema", "hearth-writes");
        bench.kubectl.run("delete", "nodes", "--selector=simulated");
      }
    }
  }

  private static void measure(Installation hearth, Workbench bench) throws IOException {
    String operator = hearth.leader();
    Map<Integer, List<Cost>> costs =
        new TreeMap<>(Map.of(100, new ArrayList<>(), 1000, new ArrayList<>()));
    run(hearth, bench, 100);
    for (int time = 0; time < Figures.TIMES; time++) {
      for (Map.Entry<Integer, List<Cost>> runs : costs.entrySet()) {
        Cost cost = run(hearth, bench, runs.getKey());
        runs.getValue().add(cost);
        Figures.report("a job among %d: %s".formatted(runs.getKey(), cost));
      }
    }
    assertThat(
            hearth
                .kubectl
                .get("pod", operator)
                .at("/status/containerStatuses/0/restartCount")
                .asInt())
        .isZero();

    List<Double> millis = costs.get(1000).stream().map(Cost::millis).toList();
    List<Double> writes = costs.get(1000).stream().map(Cost::writes).toList();
    List<Double> millisOfFew = costs.get(100).stream().map(Cost::millis).toList();
    List<Double> writesOfFew = costs.get(100).stream().map(Cost::writes).toList();
    Figures.atMost("operator CPU a job among 1,000, ms " + millis, Figures.median(millis), 50);
    Figures.atMost("API writes a job among 1,000 " + writes, Figures.median(writes), 15);
    Figures.atMost(
        "CPU a job, over that among 100 " + millisOfFew,
        Figures.median(millis) / Figures.median(millisOfFew),
        1.2);
    Figures.atMost(
        "writes a job, over those among 100 " + writesOfFew,
        Figures.median(writes) / Figures.median(writesOfFew),
        1.2);
    Figures.atMost(
        "most resident memory, MiB", figure(ofOperator(hearth, "status"), "VmHWM:") / 1024, 400);
  }

  private static Cost run(Installation hearth, Workbench bench, int jobs) {
    Kubectl kubectl = bench.kubectl;
    Cost before = spent(hearth);
    kubectl.create(
        IntStream.range(0, jobs)
            .mapToObj(number -> JOB.formatted(number, jobs))
            .collect(joining()));
    String core = "/api/v1/namespaces/" + bench.name;
    Workbench.patiently().untilAsserted(() -> assertAllDone(kubectl, core));
    Cost after = spent(hearth);
    assertThat(after.millis()).isGreaterThan(before.millis());
    assertThat(after.writes()).isGreaterThan(before.writes());

    kubectl.run("delete", "--raw", core + "/pods?labelSelector=jobs");
    kubectl.run("delete", "--raw", "/apis/hearth.dev/v1/namespaces/" + bench.name + "/sparkjobs");
    Workbench.patiently().until(() -> kubectl.run("get", "sparkjobs", "-o", "name").isEmpty());
    return new Cost(
        (after.millis() - before.millis()) / jobs, (after.writes() - before.writes()) / jobs);
  }

  /** Asks the cheapest question first. A failure names some of what is left. */
  private static void assertAllDone(Kubectl kubectl, String core) {
    assertThat(kubectl.run("get", "--raw", core + "/services?limit=1")).contains("\"items\":[]");
    assertThat(
            kubectl
                .run("get", "pods", "--selector=hearth.dev/role=executor", "--no-headers")
                .lines()
                .limit(3))
        .isEmpty();
    assertThat(
            kubectl
                .get("sparkjobs")
                .path("items")
                .valueStream()
                .filter(job -> !isDone(job))
                .limit(3))
        .isEmpty();
  }

  private static boolean isDone(JsonNode job) {
    JsonNode status = job.path("status");
    if (status.path("phase").asText().equals("Failed")) {
      throw new IllegalStateException(status.toString());
    }
    return status.path("phase").asText().equals("Succeeded")
        && status.at("/cache/cached").asText().equals("100%")
        && !job.path("metadata").has("finalizers");
  }

  private static Cost spent(Installation hearth) {
    String[] stat = ofOperator(hearth, "stat").split(" ");
    double ticks = Double.parseDouble(stat[13]) + Double.parseDouble(stat[14]);
    return new Cost(
        10 * ticks,
        figure(
            hearth.kubectl.run("get", "--raw", "/metrics"),
            "apiserver_flowcontrol_dispatched_requests_total{flow_schema=\"hearth-writes\""));
  }

  /** On a cluster that was kept up, a test may have left the operator as other than process 1. */
  private static String ofOperator(Installation hearth, String file) {
    String pod = hearth.leader();
    String process = hearth.kubectl.run("exec", pod, "--", "pidof", "java").strip();
    return hearth.kubectl.run("exec", pod, "--", "cat", "/proc/" + process + "/" + file);
  }

  private static double figure(String page, String name) {
    return page.lines()
        .filter(line -> line.startsWith(name))
        .mapToDouble(line -> Double.parseDouble(line.split("\\s+")[1]))
        .sum();
  }
}

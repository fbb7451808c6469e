package dev.hearth.e2e.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.e2e.cluster.Kubectl;
import dev.hearth.e2e.kubernetes.Installation;
import dev.hearth.e2e.local.Run;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** From submitting a job to its first finished task, against Spark's own Kubernetes mode. */
@EnabledIfSystemProperty(
    named = "hearth.images",
    matches = "true",
    disabledReason = "needs -Pcluster")
class StartBenchmark {
  private static final String SPARK_JOB =
      """
      apiVersion: hearth.dev/v1
      kind: SparkJob
      metadata: {name: first}
      spec:
        application: {file: /jobs/jobs.jar, mainClass: com.example.jobs.FirstTask}
        driver:
          cpu: 250m
          memory: 1Gi
          podTemplate:
            metadata: {labels: {timed: driver}}
            spec:
              nodeSelector: {kubernetes.io/hostname: %1$s}
              volumes: [{name: jobs, configMap: {name: jobs}}]
              containers: [{name: spark, volumeMounts: [{name: jobs, mountPath: /jobs}]}]
        executors:
          count: 2
          cpu: 250m
          memory: 1Gi
          podTemplate: {spec: {nodeSelector: {kubernetes.io/hostname: %1$s}}}
      """;

  @Test
  void applyToFirstTask() throws IOException {
    try (Installation hearth = new Installation(Workbench.NO_STORAGE);
        Workbench bench = new Workbench(hearth)) {
      String node = bench.kubectl.get("nodes").at("/items/0/metadata/name").asText();
      String stock = StockKubernetes.driverPod(hearth, bench, node);
      String job = SPARK_JOB.formatted(node);
      List<Double> baseline = new ArrayList<>();
      List<Double> plain = new ArrayList<>();
      List<Double> withStorage = new ArrayList<>();
      for (int time = 0; time < Figures.TIMES; time++) {
        bench.kubectl.apply(stock).orThrow();
        baseline.add(firstTask(bench.kubectl, System.currentTimeMillis()));
        plain.add(submit(bench.kubectl, job));
      }
      Figures.ratio("apply to first task", baseline, plain, 2);

      hearth.configure();
      for (int time = 0; time < Figures.TIMES; time++) {
        withStorage.add(submit(bench.kubectl, job));
      }
      Figures.ratio(
          "the same, with checkpoint storage for Hearth to prove", baseline, withStorage, 2);
    }
  }

  private static double submit(Kubectl kubectl, String job) {
    long start = System.currentTimeMillis();
    kubectl.apply(job).orThrow();
    return firstTask(kubectl, start);
  }

  /** Every node has this machine's clock. */
  private static double firstTask(Kubectl kubectl, long start) {
    Workbench.patiently()
        .until(
            () -> !kubectl.run("get", "pods", "--selector=timed=driver", "-o", "name").isEmpty());
    kubectl.run(
        "wait",
        "pods",
        "--selector=timed=driver",
        "--timeout=3m",
        "--for=jsonpath={.status.containerStatuses[0].state.terminated}");
    String log = kubectl.run("logs", "--selector=timed=driver", "--tail=-1");
    Map<String, String> facts = Run.factsIn(log);
    assertThat(facts).as(log).containsEntry("version", System.getProperty("spark.version"));
    kubectl.run("delete", "sparkjobs,pods", "--all", "--grace-period=1");
    return (double) (Long.parseLong(facts.get("finished")) - start);
  }
}

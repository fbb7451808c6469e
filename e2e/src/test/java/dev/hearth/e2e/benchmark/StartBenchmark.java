package dev.hearth.e2e.benchmark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.hearth.e2e.cluster.Kubectl;
import dev.hearth.e2e.kubernetes.Installation;
import dev.hearth.e2e.local.Run;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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
        image: %2$s
        application: {file: %3$s, mainClass: %4$s}
        driver:
          cpu: 250m
          heap: 640Mi
          podTemplate:
            metadata: {labels: {timed: driver}}
            spec: &spec
              nodeSelector: {kubernetes.io/hostname: %1$s}
              volumes: [%6$s]
              containers: [{name: spark, volumeMounts: [%5$s]}]
        executors: {count: 2, cpu: 250m, heap: 640Mi, podTemplate: {spec: *spec}}
      """;

  /** Does what the manual's line in a Dockerfile does. */
  private static final String PREPARE =
      """
      apiVersion: v1
      kind: Pod
      metadata: {name: prepare}
      spec:
        restartPolicy: Never
        nodeSelector: {kubernetes.io/hostname: %s}
        initContainers:
          - name: hearth
            image: %s
            command: [sh, -c, "cd /opt/hearth && cp -R hearth-*.jar jvm.options spark s3 s3a /mnt/hearth"]
            volumeMounts: [{name: hearth, mountPath: /mnt/hearth}]
        containers:
          - name: prepare
            image: %s
            command: [java, -jar, /mnt/hearth/hearth-prepare.jar]
            volumeMounts: [{name: hearth, mountPath: /mnt/hearth}, %s]
        volumes: [{name: hearth, emptyDir: {}}, %s]
      """;

  private static Installation hearth;
  private static String stockImage;
  private static String node;

  @BeforeAll
  static void install() {
    hearth = new Installation();
    stockImage = StockKubernetes.image(hearth);
    node = hearth.kubectl.get("nodes").at("/items/0/metadata/name").asText();
  }

  @AfterAll
  static void uninstall() {
    hearth.close();
  }

  @Test
  void javaInHearthsImage() throws IOException {
    try (Workbench bench = new Workbench(hearth)) {
      TimedProgram program = TimedProgram.java(stockImage);
      String stock = StockKubernetes.driverPod(bench, node, program);
      String job = sparkJob(program, hearth.sparkImage);
      List<Double> baseline = new ArrayList<>();
      List<Double> plain = new ArrayList<>();
      List<Double> resuming = new ArrayList<>();
      for (int time = 0; time < Figures.TIMES; time++) {
        baseline.add(startStock(bench.kubectl, stock, program));
        plain.add(submit(bench.kubectl, job, program, Map.of()));
        resuming.add(
            submit(bench.kubectl, job + "  checkpoint: {resume: true}", program, Map.of()));
      }
      Figures.ratio("apply to first task, with a default store", baseline, plain, 2.5);
      Figures.ratio("the same with resume, which checks the store", baseline, resuming, 2.5);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"3.5.10", "4.3.0"})
  void pySparkInTheUsersImage(String spark) throws IOException {
    assumeTrue(hearth.cluster.isBuiltFromPackages(), "needs the nodes' shared folder");
    try (Workbench bench = new Workbench(hearth)) {
      TimedProgram program = TimedProgram.python(stockImage, spark);
      String stock = StockKubernetes.driverPod(bench, node, program);
      String job = sparkJob(program, stockImage);
      String asItIs = job.replace("mountPath: /opt/hearth-prepared", "mountPath: /unused");
      prepare(bench.kubectl, program);
      List<Double> baseline = new ArrayList<>();
      List<Double> prepared = new ArrayList<>();
      List<Double> unprepared = new ArrayList<>();
      for (int time = 0; time < Figures.TIMES; time++) {
        baseline.add(startStock(bench.kubectl, stock, program));
        prepared.add(
            submit(
                bench.kubectl,
                job + "  imagePrepared: true",
                program,
                Map.of("prepared", "True", "zipped", "[False, False]")));
        unprepared.add(submit(bench.kubectl, asItIs, program, Map.of("prepared", "False")));
      }
      Figures.ratio("PySpark " + spark + " in a prepared image", baseline, prepared, 1.8);
      Figures.ratio("PySpark " + spark + " in an image as it is", baseline, unprepared, 1.8);
    }
  }

  private static void prepare(Kubectl kubectl, TimedProgram program) {
    kubectl
        .apply(
            PREPARE.formatted(
                node, hearth.sparkImage, stockImage, program.mounts(), program.volumes()))
        .orThrow();
    assertThat(logOfEnded(kubectl, "prepare")).contains("Prepared /opt/spark");
  }

  private static String sparkJob(TimedProgram program, String image) {
    return SPARK_JOB.formatted(
        node, image, program.file(), program.mainClass(), program.mounts(), program.volumes());
  }

  /** Timed from the creation of its driver's pod. */
  private static double startStock(Kubectl kubectl, String driver, TimedProgram program) {
    kubectl.apply(driver).orThrow();
    return firstTask(kubectl, System.currentTimeMillis(), program, Map.of());
  }

  private static double submit(
      Kubectl kubectl, String job, TimedProgram program, Map<String, String> expected) {
    long start = System.currentTimeMillis();
    kubectl.apply(job).orThrow();
    return firstTask(kubectl, start, program, expected);
  }

  /** Every node has this machine's clock. */
  private static double firstTask(
      Kubectl kubectl, long start, TimedProgram program, Map<String, String> expected) {
    String driver =
        Workbench.patiently()
            .until(
                () ->
                    kubectl
                        .get("pods", "--selector=timed=driver")
                        .at("/items/0/metadata/name")
                        .asText(),
                name -> !name.isEmpty());
    String log = logOfEnded(kubectl, driver);
    Map<String, String> facts = Run.factsIn(log);
    assertThat(facts).as(log).containsEntry("version", program.spark());
    expected.forEach((name, value) -> assertThat(facts).as(log).containsEntry(name, value));
    kubectl.run("delete", "sparkjobs,pods", "--all", "--grace-period=1");
    return (double) (Long.parseLong(facts.get("finished")) - start);
  }

  private static String logOfEnded(Kubectl kubectl, String pod) {
    kubectl.run(
        "wait",
        "pod/" + pod,
        "--timeout=3m",
        "--for=jsonpath={.status.containerStatuses[0].state.terminated}");
    return kubectl.run("logs", pod);
  }
}

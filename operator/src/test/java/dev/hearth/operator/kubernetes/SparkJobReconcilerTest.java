package dev.hearth.operator.kubernetes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.hearth.api.Phase;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import java.io.IOException;
import java.time.Duration;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SparkJobReconcilerTest {
  private static MockCluster cluster;

  @BeforeAll
  static void start() throws IOException {
    cluster = new MockCluster();
  }

  @AfterAll
  static void stop() {
    cluster.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      two       | ``                                       | 2
      alone     | executors: {count: 0}                    | 0
      scaling   | executors: {autoscale: {min: 1, max: 5}} | 1
      """)
  void aJobGetsItsPodsServiceAndSecret(String name, String spec, int executors) {
    cluster.submit(name, spec);

    eventually(
        () -> {
          assertThat(cluster.pods(name, "driver")).hasSize(1);
          assertThat(cluster.pods(name, "executor")).hasSize(executors);
        });
    assertThat(cluster.status(name).executors().wanted()).isEqualTo(executors);
    assertThat(cluster.others(name))
        .extracting(HasMetadata::getKind)
        .containsExactly("Service", "Secret");
    assertThat(cluster.job(name).get().getFinalizers()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      relative  | application: {file: app.jar}                          | InvalidSpec
      restoring | checkpoint: {restoreFrom: 'hdfs://n/a'}               | InvalidSpec
      suspended | suspend: true                                         | Suspended
      no-claim  | checkpoint: {storage: {volume: {claimName: absent}}}  | VolumeClaimNotFound
      no-secret | checkpoint: {storage: {s3: {bucket: abc, endpoint: 'http://127.0.0.1:1', credentialsSecret: absent}}} | SecretNotFound
      api-claim | checkpoint: {storage: {volume: {claimName: api-is-down}}} | ApiRequestFailed
      api-keys  | checkpoint: {storage: {s3: {bucket: abc, endpoint: 'http://127.0.0.1:1', credentialsSecret: api-is-down}}} | ApiRequestFailed
      """)
  void aJobThatCannotStartSaysWhyAndGetsNothing(String name, String spec, String reason) {
    cluster.submit(name, spec);

    eventually(() -> assertThat(cluster.events(name)).containsExactly(reason));
    assertThat(cluster.status(name).reason()).isEqualTo(reason);
    assertThat(cluster.status(name).attempt()).isZero();
    assertThat(cluster.pods(name, "driver")).isEmpty();
    assertThat(cluster.others(name)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      succeeds | exitCode: 0                      | SUCCEEDED | Completed
      fails    | exitCode: 1                      | FAILED    | DriverFailed
      heap     | exitCode: 52                     | FAILED    | DriverHeapExhausted
      killed   | exitCode: 137, reason: OOMKilled | FAILED    | DriverKilledForMemory
      """)
  void theDriversEndEndsTheJobAndOnlyItsPodStays(String name, String end, Phase phase, String event)
      throws IOException {
    cluster.setState(started(name, ""), "terminated: {" + end + "}");

    eventually(
        () -> {
          assertThat(cluster.status(name).phase()).isEqualTo(phase);
          assertThat(cluster.pods(name, "executor")).isEmpty();
          assertThat(cluster.others(name)).isEmpty();
        });
    assertThat(cluster.events(name)).containsExactly(event);
    assertThat(cluster.pods(name, "driver")).hasSize(1);
  }

  @Test
  void aLostExecutorIsReplacedAndCountFollowsEdits() throws IOException {
    started("edited", "");

    cluster.setState(cluster.pods("edited", "executor").get(0), "terminated: {exitCode: 1}");
    eventually(
        () ->
            assertThat(cluster.pods("edited", "executor"))
                .hasSize(2)
                .anyMatch(pod -> pod.getMetadata().getName().endsWith("-3")));
    assertThat(cluster.status("edited").executors().lost()).isEqualTo(1);

    cluster.edit("edited", "executors: {count: 1}");
    eventually(() -> assertThat(cluster.pods("edited", "executor")).hasSize(1));

    cluster.edit("edited", "suspend: true");
    eventually(() -> assertThat(cluster.pods("edited", "driver")).isEmpty());
    assertThat(cluster.status("edited").executors().lost()).isEqualTo(1);
  }

  @Test
  void aFinalizerHoldsTheJobUntilACleanerHasDeletedItsFolder() throws IOException {
    started("stored", "checkpoint: {storage: {uri: 'hdfs://name/folder'}}");

    cluster.job("stored").delete();
    eventually(() -> assertThat(cluster.pods("stored", "cleaner")).hasSize(1));
    assertThat(cluster.pods("stored", "driver")).isEmpty();
    assertThat(cluster.job("stored").get().getFinalizers())
        .containsExactly("hearth.dev/checkpoints");

    cluster.setState(cluster.pods("stored", "cleaner").get(0), "terminated: {exitCode: 0}");
    // This server's merge patch only adds to a list, so the job stays, and the request is checked.
    eventually(
        () -> assertThat(cluster.patches).anyMatch(patch -> patch.contains("\"finalizers\":[]")));
    assertThat(cluster.events("stored")).contains("CheckpointsDeleted");
  }

  @Test
  void aJobWithARefusedEditIsStillFollowedAndCleanedUp() throws IOException {
    Pod driver =
        started("refused", "restartPolicy: Always, checkpoint: {storage: {uri: 'hdfs://name/a'}}");
    cluster.edit("refused", "executors: {javaOptions: [-Xmx4g]}");
    eventually(() -> assertThat(cluster.status("refused").reason()).isEqualTo("InvalidSpec"));

    cluster.setState(driver, "terminated: {exitCode: 1}");
    eventually(
        () -> assertThat(cluster.pods("refused", "driver").get(0).getFinalizers()).isEmpty());

    cluster.job("refused").delete();
    eventually(() -> assertThat(cluster.pods("refused", "cleaner")).hasSize(1));
  }

  @Test
  void aWebhookThatFailsIsNamed() {
    cluster.submit("webhook-is-down", "");

    eventually(
        () ->
            assertThat(cluster.status("webhook-is-down").message())
                .contains("failed calling webhook"));
    assertThat(cluster.client.getConfiguration().getRequestRetryBackoffLimit()).isZero();
  }

  @Test
  void aDriversPodIsHeldUntilItsEndIsSaved() throws IOException {
    Pod driver = started("held", "");
    assertThat(driver.getFinalizers()).containsExactly("hearth.dev/outcome");

    cluster.setState(driver, "terminated: {exitCode: 0}");
    eventually(() -> assertThat(cluster.pods("held", "driver").get(0).getFinalizers()).isEmpty());
    assertThat(cluster.status("held").phase()).isEqualTo(Phase.SUCCEEDED);
  }

  @Test
  void aLaterExecutorGetsItsDriversImage() throws IOException {
    cluster
        .client
        .resource(started("pinned", ""))
        .patch(
            PatchContext.of(PatchType.JSON),
            "[{\"op\": \"replace\", \"path\": \"/spec/containers/0/image\", \"value\": \"older\"}]");
    cluster.setState(cluster.pods("pinned", "executor").get(0), "terminated: {exitCode: 1}");

    eventually(
        () ->
            assertThat(cluster.pods("pinned", "executor"))
                .filteredOn(pod -> pod.getMetadata().getName().endsWith("-3"))
                .extracting(pod -> pod.getSpec().getContainers().get(0).getImage())
                .containsExactly("older"));
  }

  /** Returns the driver's pod, once both executors exist too. */
  private static Pod started(String name, String spec) {
    cluster.submit(name, spec);
    eventually(() -> assertThat(cluster.pods(name, "executor")).hasSize(2));
    return cluster.pods(name, "driver").get(0);
  }

  private static void eventually(ThrowingRunnable assertion) {
    await().atMost(Duration.ofMinutes(1)).untilAsserted(assertion);
  }
}

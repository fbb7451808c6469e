package dev.hearth.runtime.spark.boot;

import static java.util.Objects.requireNonNull;

import dev.hearth.protocol.Env;
import dev.hearth.protocol.Launch;
import dev.hearth.protocol.TerminationMessage;
import dev.hearth.runtime.exchange.JobEndpoint;
import dev.hearth.runtime.exchange.ReportPublisher;
import dev.hearth.runtime.job.Daemons;
import dev.hearth.runtime.job.FailureClassifier;
import dev.hearth.runtime.job.ProcessEnvironment;
import dev.hearth.runtime.spark.journal.Replay;
import dev.hearth.runtime.spark.program.ProgramFile;
import dev.hearth.runtime.spark.program.Submission;
import dev.hearth.runtime.store.CheckpointStore;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.spark.util.Utils;
import org.jspecify.annotations.Nullable;

/** Runs the job's program, and tells the operator how it goes. */
public final class DriverProcess {
  private static final Duration REPORT_EVERY = Duration.ofSeconds(1);
  private static final Duration WAIT_FOR_OPERATOR = Duration.ofSeconds(2);

  private DriverProcess() {}

  /**
   * Ends this JVM when the program ends.
   *
   * @param ungoverned says why the hooks are not in place, or null
   */
  public static void run(
      Launch launch, Optional<CheckpointStore> storage, Supplier<@Nullable String> ungoverned)
      throws IOException {
    String host = ProcessEnvironment.host(Env.HOST);
    String token = ProcessEnvironment.required(Env.TOKEN);
    Map<String, String> sparkConf = EnforcedSettings.of(launch, host, token);

    DriverServices driver =
        DriverServices.start(launch, sparkConf, storage.orElse(null), ungoverned);

    ReportPublisher reports = new ReportPublisher(driver::report);
    new JobEndpoint(
            token,
            launch.attempt(),
            reports,
            driver.registry(),
            () -> driver.streams().stopBetweenBatches(() -> System.exit(0)))
        .listen(endpoint(host));
    Daemons.start(
        "report",
        () -> {
          while (Daemons.pause(REPORT_EVERY)) {
            reports.refresh();
          }
        });
    Runtime.getRuntime()
        .addShutdownHook(Daemons.thread("last-report", () -> sendFinalReport(driver, reports)));

    try {
      Utils.setCustomHostname(host);
      LateSettings.applyOptions("driver", sparkConf);
      LateSettings.reportStartUpFiles(launch.sparkConf(), driver.diagnostics());
      HearthExecutorPlugin.prepare(launch);
      if (storage.isPresent() && !ProcessEnvironment.storeOnDemand()) {
        Daemons.start("claim", () -> driver.checkpoints().claim());
      }
      if (sparkConf.containsKey(Launch.HISTORY_URL)) {
        HistoryProcess.createFolder(
            requireNonNull(sparkConf.get("spark.eventLog.dir")), storage.orElseThrow());
      }
      driver.replay().ifPresent(Replay::adoptPredecessor);
      Submission.run(launch.program(), ProgramFile.fetch(launch.program(), sparkConf), sparkConf);
    } catch (Throwable thrown) {
      driver.diagnostics().fail(FailureClassifier.of(thrown));
      thrown.printStackTrace();
    }
    driver.finish();
    try {
      Submission.stopContext();
    } finally {
      // The job is over when its main method is, whatever threads it has left running.
      System.exit(driver.diagnostics().failure() == null ? 0 : 1);
    }
  }

  /** A pod may have an address of each family, and its Service may lead to the other one. */
  private static InetSocketAddress endpoint(String host) throws IOException {
    int port = Integer.parseInt(ProcessEnvironment.required(Env.DRIVER_PORT));
    return InetAddress.getByName(host).isLoopbackAddress()
        ? new InetSocketAddress(host, port)
        : new InetSocketAddress(port);
  }

  /** A shutdown hook, because a job may call System.exit itself. */
  private static void sendFinalReport(DriverServices driver, ReportPublisher reports) {
    driver.finish();
    driver.replay().ifPresent(Replay::close);
    driver.caches().awaitEvents();
    try {
      ProcessEnvironment.writeTerminationMessage(TerminationMessage.encode(reports.refresh()));
      reports.awaitDelivery(WAIT_FOR_OPERATOR);
    } catch (IOException | InterruptedException e) {
      System.err.println("The driver could not leave its last report: " + e);
    }
  }
}

package dev.hearth.runtime.launch;

import dev.hearth.protocol.Env;
import dev.hearth.protocol.Launch;
import dev.hearth.runtime.exchange.JoinClient;
import dev.hearth.runtime.job.ExecutorRegistry;
import dev.hearth.runtime.job.ProcessEnvironment;
import dev.hearth.runtime.spark.boot.EnforcedSettings;
import dev.hearth.runtime.spark.boot.HearthExecutorPlugin;
import dev.hearth.runtime.spark.boot.WarmUp;
import java.io.IOException;
import java.net.URI;
import java.security.GeneralSecurityException;
import org.apache.spark.SparkConf;
import org.apache.spark.executor.CoarseGrainedExecutorBackend;
import org.apache.spark.util.Utils;

/** Waits for the driver, and becomes one of its executors. */
public final class ExecutorMain {
  private ExecutorMain() {}

  public static void main(String[] args)
      throws IOException, GeneralSecurityException, InterruptedException {
    Launch launch = Startup.begin(args);
    String host = ProcessEnvironment.host(Env.HOST);
    String token = ProcessEnvironment.required(Env.TOKEN);
    String id = ProcessEnvironment.required(Env.EXECUTOR_ID);
    // An executor needs these before it can ask the driver for the rest.
    EnforcedSettings.of(launch, host, token)
        .forEach(
            (key, value) -> {
              if (SparkConf.isExecutorStartupConf(key)) {
                System.setProperty(key, value);
              }
            });
    System.setProperty("spark.authenticate.secret", EnforcedSettings.rpcSecret(token));
    Utils.setCustomHostname(host);
    HearthExecutorPlugin.prepare(launch);
    WarmUp.spark(host);
    Startup.storage(launch).ifPresent(WarmUp::store);

    ExecutorRegistry.Invitation invitation =
        JoinClient.join(
            URI.create(
                "http://"
                    + ProcessEnvironment.host(Env.DRIVER_HOST)
                    + ":"
                    + ProcessEnvironment.required(Env.DRIVER_PORT)),
            token,
            new ExecutorRegistry.Arrival(
                launch.attempt(), id, host, ProcessEnvironment.optional(Env.NODE).orElse(host)));
    CoarseGrainedExecutorBackend.main(
        new String[] {
          "--driver-url",
          invitation.driverUrl(),
          "--app-id",
          invitation.applicationId(),
          "--executor-id",
          id,
          "--hostname",
          host,
          "--bind-address",
          host,
          "--cores",
          launch.sparkConf().getOrDefault("spark.executor.cores", "1")
        });
  }
}

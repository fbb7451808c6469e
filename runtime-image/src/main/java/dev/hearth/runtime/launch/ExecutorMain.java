package dev.hearth.runtime.launch;

import dev.hearth.protocol.Env;
import dev.hearth.protocol.Launch;
import dev.hearth.runtime.exchange.Joining;
import dev.hearth.runtime.job.Place;
import dev.hearth.runtime.job.Roster;
import dev.hearth.runtime.spark.OnExecutor;
import dev.hearth.runtime.spark.Settings;
import dev.hearth.runtime.spark.WarmUp;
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
    String host = Place.host(Env.HOST);
    String token = Place.required(Env.TOKEN);
    String id = Place.required(Env.EXECUTOR_ID);
    // An executor needs these before it can ask the driver for the rest.
    Settings.of(launch, host, token)
        .forEach(
            (key, value) -> {
              if (SparkConf.isExecutorStartupConf(key)) {
                System.setProperty(key, value);
              }
            });
    System.setProperty("spark.authenticate.secret", Settings.rpcSecret(token));
    Utils.setCustomHostname(host);
    OnExecutor.prepare(launch);
    WarmUp.spark(host);
    Startup.storage(launch).ifPresent(WarmUp::store);

    Roster.Invitation invitation =
        Joining.join(
            URI.create(
                "http://" + Place.host(Env.DRIVER_HOST) + ":" + Place.required(Env.DRIVER_PORT)),
            token,
            new Roster.Arrival(launch.attempt(), id, host, Place.optional(Env.NODE).orElse(host)));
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

package dev.hearth.runtime.launch;

import dev.hearth.protocol.Launch;
import dev.hearth.runtime.agent.Agent;
import dev.hearth.runtime.spark.boot.DriverProcess;
import java.io.IOException;
import java.security.GeneralSecurityException;

/** Operators start a job's driver by this name, so it never changes. */
public final class DriverMain {
  private DriverMain() {}

  public static void main(String[] args) throws IOException, GeneralSecurityException {
    Launch launch = Startup.begin(args);
    DriverProcess.run(launch, Startup.storage(launch), Agent::problem);
  }
}

package dev.hearth.runtime.launch;

import dev.hearth.protocol.Launch;
import dev.hearth.runtime.spark.boot.ExecutorProcess;
import java.io.IOException;
import java.security.GeneralSecurityException;

/** Operators start a job's executor by this name, so it never changes. */
public final class ExecutorMain {
  private ExecutorMain() {}

  public static void main(String[] args)
      throws IOException, GeneralSecurityException, InterruptedException {
    Launch launch = Startup.begin(args);
    ExecutorProcess.run(launch, Startup.storage(launch));
  }
}

package dev.hearth.runtime.launch;

import dev.hearth.protocol.Env;
import dev.hearth.protocol.Json;
import dev.hearth.protocol.Launch;
import dev.hearth.runtime.job.ProcessEnvironment;
import dev.hearth.runtime.pool.PoolFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;

/** Does the work of {@code hearth pool}, which has no Hadoop of its own. */
public final class PoolMain {
  private PoolMain() {}

  public static void main(String[] args) throws IOException, GeneralSecurityException {
    Launch launch = Startup.begin(args);
    PoolFolder pool = PoolFolder.ofThisProcess();
    Startup.exitAfter(
        () -> {
          for (String key : launch.program().args()) {
            pool.remove(key);
          }
          Files.write(
              Path.of(ProcessEnvironment.required(Env.SCRATCH), Launch.POOL_ENTRIES),
              Json.write(pool.entries()));
        });
  }
}

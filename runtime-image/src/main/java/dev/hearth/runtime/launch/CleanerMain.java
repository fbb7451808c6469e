package dev.hearth.runtime.launch;

import dev.hearth.runtime.store.CheckpointStore;
import java.io.IOException;
import java.security.GeneralSecurityException;

/** Deletes a job's checkpoint folder, under the job's own identity. */
public final class CleanerMain {
  private CleanerMain() {}

  public static void main(String[] args) throws IOException, GeneralSecurityException {
    CheckpointStore storage = Startup.storage(Startup.begin(args)).orElseThrow();
    Startup.exitAfter(() -> storage.own().deleteAll());
  }
}

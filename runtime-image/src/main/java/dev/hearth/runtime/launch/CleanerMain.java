package dev.hearth.runtime.launch;

import dev.hearth.runtime.job.FailureClassifier;
import dev.hearth.runtime.job.ProcessEnvironment;
import dev.hearth.runtime.store.CheckpointStore;
import java.io.IOException;
import java.security.GeneralSecurityException;

/** Deletes a job's checkpoint folder, under the job's own identity. */
public final class CleanerMain {
  private CleanerMain() {}

  public static void main(String[] args) throws IOException, GeneralSecurityException {
    CheckpointStore storage = Startup.storage(Startup.begin(args)).orElseThrow();
    try {
      storage.own().deleteAll();
    } catch (IOException | RuntimeException e) {
      e.printStackTrace();
      ProcessEnvironment.writeTerminationMessage(FailureClassifier.rootCause(e));
      System.exit(1);
    }
    System.exit(0);
  }
}

package dev.hearth.operator.local;

import dev.hearth.api.Storage;
import dev.hearth.operator.lifecycle.JobProcess;
import dev.hearth.operator.lifecycle.ProblemException;
import dev.hearth.operator.plan.Pool;
import dev.hearth.operator.plan.Store;
import dev.hearth.operator.status.Reason;
import dev.hearth.operator.store.S3Folder;
import dev.hearth.operator.store.S3Keys;
import dev.hearth.protocol.Launch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Checks and deletes a local job's checkpoint folder. */
record LocalStorage(Launcher launcher) {

  static boolean hasKeys() {
    return variable("AWS_ACCESS_KEY_ID") != null && variable("AWS_SECRET_ACCESS_KEY") != null;
  }

  /** All that a job's processes are given. */
  Map<String, String> variables() throws ProblemException {
    Pool pool = launcher.plan().pool();
    return keys().variablesWith(keysOf(pool == null ? null : pool.store()));
  }

  private S3Keys keys() throws ProblemException {
    return keysOf(launcher.plan().store());
  }

  private static S3Keys keysOf(@Nullable Store store) throws ProblemException {
    if (!(store instanceof Store.Bucket)) {
      return S3Keys.NONE;
    }
    String bundle = variable("AWS_CA_BUNDLE");
    try {
      String certificates = bundle == null ? null : Files.readString(Path.of(bundle));
      return hasKeys()
          ? new S3Keys(
              "AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY",
              variable("AWS_ACCESS_KEY_ID"),
              variable("AWS_SECRET_ACCESS_KEY"),
              variable("AWS_SESSION_TOKEN"),
              certificates)
          : new S3Keys("", null, null, null, certificates);
    } catch (IOException e) {
      throw new ProblemException(
          Reason.CERTIFICATE_NOT_TRUSTED,
          "AWS_CA_BUNDLE names " + bundle + ", which cannot be read as PEM. Correct it.");
    }
  }

  void check() throws ProblemException, InterruptedException {
    Store store = launcher.plan().store();
    S3Keys keys = keys();
    if (store instanceof Store.Bucket bucket && hasKeys()) {
      new S3Folder(bucket, keys).check();
    } else if (store instanceof Store.Bucket && namesSecret()) {
      throw new ProblemException(
          Reason.SECRET_NOT_FOUND,
          "There are no Secrets here. Set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY in place of credentialsSecret.");
    } else if (store instanceof Store.Folder folder) {
      try {
        Files.delete(Files.createTempFile(Files.createDirectories(folder.path()), "probe", ""));
      } catch (IOException e) {
        throw new ProblemException(
            Reason.STORAGE_UNUSABLE,
            "Cannot write to " + folder.path() + ". Choose another --work-dir. Cause: " + e);
      }
    }
  }

  void delete(int attempt) throws ProblemException, InterruptedException {
    Store store = launcher.plan().store();
    try {
      if (store instanceof Store.Bucket bucket && hasKeys()) {
        new S3Folder(bucket, keys()).delete();
      } else if (store instanceof Store.Folder folder) {
        WorkDir.deleteTree(folder.path());
      } else {
        runCleaner(attempt);
      }
    } catch (IOException e) {
      throw new ProblemException(Reason.STORAGE_UNUSABLE, e.toString());
    }
  }

  private boolean namesSecret() {
    Storage storage = launcher.plan().spec().checkpoint().storage();
    return storage != null && storage.s3() != null && storage.s3().credentialsSecret() != null;
  }

  private void runCleaner(int attempt) throws IOException, ProblemException, InterruptedException {
    runTool(Launch.CLEANER_MAIN, "cleaner", launcher.plan().cleanerLaunch(attempt));
    launcher.work().dropScratch("cleaner");
  }

  void runTool(String main, String name, Launch launch)
      throws IOException, ProblemException, InterruptedException {
    LocalProcess tool = launcher.startTool(main, name, launch, variables());
    try {
      tool.await();
    } finally {
      tool.kill();
    }
    if (tool.state() instanceof JobProcess.Ended end && end.exitCode() != 0) {
      throw new ProblemException(Reason.STORAGE_UNUSABLE, end.message());
    }
  }

  private static @Nullable String variable(String name) {
    String value = System.getenv(name);
    return value == null || value.isBlank() ? null : value.strip();
  }
}

package dev.hearth.operator.local;

import dev.hearth.operator.plan.Code;
import dev.hearth.operator.plan.Home;
import dev.hearth.operator.plan.InvalidSpecException;
import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.plan.Store;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Fits a plan to this machine.
 *
 * @param home the folder that stands in for the image's /opt/hearth
 * @param sparkHome the user's own Spark, to run on in place of the one in {@code home}
 * @param folder the manifest's
 * @param useStorage whether checkpoints go to the manifest's storage instead of the work folder
 */
public record LocalPlan(Path home, @Nullable Path sparkHome, Path folder, boolean useStorage) {

  /** Refuses what cannot run here. */
  public void check(Plan plan) {
    if (plan.spec().suspend()) {
      throw new InvalidSpecException(
          "suspend", "a suspended job would wait for ever here; remove the field");
    }
    if (useStorage
        && !(plan.store() instanceof Store.Bucket || plan.store() instanceof Store.Uri)) {
      throw new InvalidSpecException(
          "checkpoint.storage", "--use-storage needs s3 or uri; give one, or leave the option out");
    }
    String from = plan.restoreFrom();
    if (from != null
        && from.startsWith("s3a:")
        && !(useStorage && plan.store() instanceof Store.Bucket)) {
      throw new InvalidSpecException(
          "checkpoint.restoreFrom",
          "lies in a bucket; give checkpoint.storage.s3, and run with --use-storage");
    }
  }

  Plan fit(Plan plan, WorkDir work) {
    Store store = useStorage ? plan.store() : new Store.Folder(work.checkpoints(plan.names()));
    String from = plan.restoreFrom();
    if (from != null && !Code.isUri(from)) {
      from = "file://" + folder.resolve(from).normalize();
    }
    return plan.moved(
        plan.code().moved(this::file),
        plan.spark().withDefault("spark.ui.enabled", "false"),
        store,
        from);
  }

  Home runtime() {
    return sparkHome == null ? Home.local(home) : new Home(home.toString(), null);
  }

  private String file(String given) {
    if (Code.isUri(given)) {
      return given;
    }
    String inImage = Plan.IMAGE_HOME + "/";
    return (given.startsWith(inImage)
            ? home.resolve(given.substring(inImage.length()))
            : folder.resolve(given))
        .normalize()
        .toString();
  }
}

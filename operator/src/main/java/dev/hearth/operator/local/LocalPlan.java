package dev.hearth.operator.local;

import dev.hearth.operator.plan.InvalidSpecException;
import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.plan.Store;
import java.nio.file.Path;
import java.util.regex.Pattern;

/**
 * Fits a plan to this machine.
 *
 * @param home the folder that stands in for the image's /opt/hearth
 * @param folder the manifest's
 * @param useStorage whether checkpoints go to the manifest's storage instead of the work folder
 */
public record LocalPlan(Path home, Path folder, boolean useStorage) {
  private static final Pattern HAS_SCHEME = Pattern.compile("[a-zA-Z][-+.a-zA-Z0-9]*:/.*");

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
        && from.startsWith("s3")
        && !(useStorage && plan.store() instanceof Store.Bucket)) {
      throw new InvalidSpecException(
          "checkpoint.restoreFrom",
          "lies in a bucket; give checkpoint.storage.s3, and run with --use-storage");
    }
  }

  public Plan fit(Plan plan, WorkDir work) {
    Store store = useStorage ? plan.store() : new Store.Folder(work.checkpoints(plan.names()));
    String from = plan.restoreFrom();
    if (from != null && !HAS_SCHEME.matcher(from).matches()) {
      from = "file://" + folder.resolve(from).normalize();
    }
    return plan.moved(
        file(plan.program().file()),
        plan.spark().withDefault("spark.ui.enabled", "false"),
        store,
        from);
  }

  private String file(String given) {
    if (HAS_SCHEME.matcher(given).matches()) {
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

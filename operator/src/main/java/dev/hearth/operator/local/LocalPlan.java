package dev.hearth.operator.local;

import dev.hearth.operator.plan.Code;
import dev.hearth.operator.plan.Home;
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

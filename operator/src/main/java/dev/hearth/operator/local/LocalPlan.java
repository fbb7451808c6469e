package dev.hearth.operator.local;

import dev.hearth.api.Persistence;
import dev.hearth.operator.plan.Code;
import dev.hearth.operator.plan.Home;
import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.plan.Pool;
import dev.hearth.operator.plan.SearchPaths;
import dev.hearth.operator.plan.SparkSettings;
import dev.hearth.operator.plan.Store;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Fits a plan to this machine.
 *
 * @param home the folder that stands in for the image's /opt/hearth
 * @param sparkHome the user's own Spark, to run on in place of the one in {@code home}
 * @param folder the manifest's
 * @param useStorage whether checkpoints and pooled datasets go to the manifest's storage instead of
 *     the work folder
 */
public record LocalPlan(Path home, @Nullable Path sparkHome, Path folder, boolean useStorage) {

  Plan fit(Plan plan, WorkDir work) {
    Store store =
        useStorage && Store.isRemote(plan.store())
            ? plan.store()
            : new Store.Folder(work.checkpoints(plan.names()));
    String from = plan.restoreFrom();
    if (from != null && !Code.isUri(from)) {
      from = "file://" + folder.resolve(from).normalize();
    }
    Map<String, String> settings = new TreeMap<>(plan.spark().values());
    SearchPaths.SETTINGS.forEach(
        key -> settings.computeIfPresent(key, (unused, path) -> searchPath(path)));
    return plan.moved(
        plan.code().moved(this::file),
        new SparkSettings(settings, plan.spark().enforced())
            .withDefault("spark.ui.enabled", "false"),
        store,
        from,
        Pool.isWanted(plan.spec().persistence())
            ? pool(plan.spec().persistence().pool(), work.root())
            : null);
  }

  /** A pool in a folder of this machine is used as it stands. */
  Pool pool(Persistence.@Nullable Pool spec, Path work) {
    Pool own = spec == null ? null : Pool.of(spec, "");
    boolean reachable =
        own != null
            && Store.isRemote(own.store())
            && (useStorage || own.store().location().matches("(?is)file:.*"));
    return own != null && reachable ? own : Pool.in(work, spec);
  }

  /** An executor works in a folder of its own, where a relative entry would find nothing. */
  String searchPath(String entries) {
    return Arrays.stream(entries.split(":"))
        .filter(entry -> !entry.isEmpty())
        .map(this::file)
        .collect(Collectors.joining(":"));
  }

  Home runtime() {
    return sparkHome == null ? Home.local(home) : new Home(home.toString(), null);
  }

  String file(String given) {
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

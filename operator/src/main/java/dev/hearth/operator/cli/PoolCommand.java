package dev.hearth.operator.cli;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.operator.lifecycle.ProblemException;
import dev.hearth.operator.local.LocalPlan;
import dev.hearth.operator.local.LocalPool;
import dev.hearth.operator.manifest.Manifest;
import dev.hearth.operator.manifest.ManifestException;
import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.plan.Pool;
import dev.hearth.operator.status.Phrases;
import dev.hearth.operator.validation.JobValidator;
import dev.hearth.protocol.PoolEntry;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "pool", description = "Lists the entries of a manifest's pool, and removes them.")
final class PoolCommand implements Callable<Integer> {
  private static final int SHOWN_KEY = 12;

  @Mixin private ManifestOptions options = new ManifestOptions();

  @Option(
      names = "--remove",
      paramLabel = "ENTRY",
      description = "Removes an entry, as the list names it. It can be given several times.")
  private List<String> removed = new ArrayList<>();

  @Option(names = "--remove-all", description = "Removes every entry.")
  private boolean removesAll;

  @Option(
      names = "--work-dir",
      paramLabel = "DIR",
      description =
          "Looks at the pool that hearth run used with this work folder and no --use-storage.")
  private @Nullable Path workDir;

  @Override
  public Integer call()
      throws ManifestException, WrongCallException, IOException, InterruptedException {
    Manifest manifest = options.read();
    Plan plan = JobValidator.forPool(manifest.job(), BuildInfo.defaults(), workDir != null);
    LocalPool pool =
        new LocalPool(
            plan,
            new LocalPlan(RunCommand.home(), null, manifest.folder(), workDir == null),
            requireNonNullElse(workDir, Path.of(".hearth", plan.names().job())));
    try {
      List<PoolEntry> found = pool.without(List.of());
      List<String> keys = chosen(found);
      List<PoolEntry> left = keys.isEmpty() ? found : pool.without(keys);
      options.print(left, () -> render(left, pool.pool(), keys.size()));
      return 0;
    } catch (ProblemException e) {
      Hearth.ERR.println(
          "hearth: cannot use " + pool.pool().store().location() + ": " + e.problem().message());
      return Hearth.JOB_FAILED;
    }
  }

  private List<String> chosen(List<PoolEntry> entries) throws WrongCallException {
    List<String> keys = entries.stream().map(PoolEntry::key).toList();
    for (String start : removed) {
      if (start.isEmpty() || keys.stream().filter(key -> key.startsWith(start)).count() != 1) {
        throw new WrongCallException(
            "--remove: \"" + start + "\" does not name one entry; give it as hearth pool lists it");
      }
    }
    return keys.stream()
        .filter(key -> removesAll || removed.stream().anyMatch(key::startsWith))
        .toList();
  }

  private static String render(List<PoolEntry> entries, Pool pool, int removedCount) {
    long now = Instant.now().toEpochMilli();
    Table table = new Table("ENTRY", "DATASET", "LINE", "SIZE", "AGE", "LAST USED", "USES");
    for (PoolEntry entry : entries) {
      table.row(
          entry.key().substring(0, SHOWN_KEY),
          entry.callSite().isEmpty() ? "(unfinished)" : Phrases.clip(entry.name(), 80),
          Phrases.clip(entry.callSite(), 80),
          Phrases.size(entry.bytes()),
          Phrases.time(Math.max(0, now - entry.createdMillis())),
          Phrases.time(Math.max(0, now - entry.usedMillis())) + " ago",
          entry.uses());
    }
    return (entries.isEmpty() ? "" : table + "\n")
        + "%s holds %s of %s%s.\n"
            .formatted(
                pool.store().location(),
                Phrases.size(entries.stream().mapToLong(PoolEntry::bytes).sum()),
                pool.maxSize(),
                removedCount == 0 ? "" : "; " + removedCount + " removed");
  }
}

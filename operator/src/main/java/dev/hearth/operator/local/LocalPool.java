package dev.hearth.operator.local;

import static java.util.Objects.requireNonNull;

import dev.hearth.operator.lifecycle.ProblemException;
import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.plan.Pool;
import dev.hearth.protocol.Json;
import dev.hearth.protocol.Launch;
import dev.hearth.protocol.PoolEntry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Lists and removes a pool's entries, through a JVM that has Hadoop and the job's jars. */
public final class LocalPool {
  private static final String PROCESS = "pool";

  private final Plan plan;
  private final LocalPlan localPlan;

  /**
   * Finds the manifest's pool.
   *
   * @param work the job's work folder, which holds the pool of a manifest that names none
   */
  public LocalPool(Plan job, LocalPlan localPlan, Path work) {
    Pool pool = localPlan.pool(job.spec().persistence().pool(), work.toAbsolutePath());
    this.plan = job.moved(job.code().moved(localPlan::file), job.spark(), null, null, pool);
    this.localPlan = localPlan;
  }

  public Pool pool() {
    return requireNonNull(plan.pool());
  }

  /** Removes these entries, and gives those that remain, the most recently used first. */
  public List<PoolEntry> without(List<String> keys)
      throws IOException, ProblemException, InterruptedException {
    Path folder = Files.createTempDirectory("hearth-pool");
    try (WorkDir work = WorkDir.open(folder)) {
      new LocalStorage(new Launcher(plan, localPlan, work, () -> {}))
          .runTool(Launch.POOL_MAIN, PROCESS, plan.poolLaunch(keys));
      return List.of(
          Json.read(
              Files.readAllBytes(work.scratch(PROCESS).resolve(Launch.POOL_ENTRIES)),
              PoolEntry[].class));
    } finally {
      WorkDir.deleteTree(folder);
    }
  }
}

package dev.hearth.runtime.checkpoint;

import dev.hearth.runtime.job.Daemons;
import java.io.IOException;
import java.lang.ref.Cleaner;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Deletes a checkpoint once the driver has dropped its last reference to it, which proves that
 * nothing in this attempt will read it again.
 */
public final class CheckpointPruner {
  private static final Logger LOG = LoggerFactory.getLogger(CheckpointPruner.class);
  private static final int SLACK = 4;

  private final CheckpointCatalog catalog;
  private final Cleaner cleaner = Cleaner.create(work -> Daemons.thread("pruner", work));
  private final AtomicInteger reachable = new AtomicInteger();
  private int collectAt = SLACK;

  public CheckpointPruner(CheckpointCatalog catalog) {
    this.catalog = catalog;
  }

  /**
   * Prunes a checkpoint after {@code handle}, through which alone it is read, is gone.
   *
   * @param superseded asked at that time; it must not refer to the handle
   */
  public synchronized void watch(
      Object handle, StoredCheckpoint stored, BooleanSupplier superseded) {
    if (stored.hollow()) {
      return;
    }
    cleaner.register(handle, () -> prune(stored, superseded.getAsBoolean()));
    int count = reachable.incrementAndGet();
    collectAt = Math.min(collectAt, Math.max(count + SLACK, 2 * count));
    if (count >= collectAt) {
      // An idle driver may not collect its old generation for hours. A job that really holds on to
      // its checkpoints is asked again only when they have doubled.
      collectAt = Math.max(count + SLACK, 2 * count);
      System.gc();
    }
  }

  private void prune(StoredCheckpoint stored, boolean superseded) {
    reachable.decrementAndGet();
    try {
      catalog.prune(stored, superseded);
    } catch (IOException e) {
      LOG.warn("Checkpoint {} stays until the job ends: {}", stored.manifest().id(), e.toString());
    }
  }
}

package dev.hearth.runtime.exchange;

import dev.hearth.protocol.Report;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.LongFunction;

/** Numbers the driver's reports, and holds a poll until there is a new one. */
public final class ReportPublisher {
  private final LongFunction<Report> source;
  private Report latest;
  private long delivered;

  /** The last revision that changed something that the operator must act on. */
  private long pressing = 1;

  /**
   * Starts with the first report.
   *
   * @param source gives the present facts under the revision that it is handed
   */
  public ReportPublisher(LongFunction<Report> source) {
    this.source = source;
    this.latest = source.apply(1);
  }

  /** Looks at the facts, and wakes the polls if they have changed. */
  public synchronized Report refresh() {
    Report now = source.apply(latest.revision());
    if (!now.equals(latest)) {
      boolean onlyFigures =
          now.stage() == latest.stage()
              && now.executors().equals(latest.executors())
              && now.checkpoints().folderUnused() == latest.checkpoints().folderUnused()
              && Objects.equals(now.failure(), latest.failure());
      latest = now.next();
      pressing = onlyFigures ? pressing : latest.revision();
      notifyAll();
    }
    return latest;
  }

  synchronized Report after(long seen, Duration patience, Duration rest)
      throws InterruptedException {
    waitFor(() -> pressing > seen, rest);
    waitFor(() -> latest.revision() != seen, patience.minus(rest));
    return latest;
  }

  synchronized void delivered(Report report) {
    delivered = Math.max(delivered, report.revision());
    notifyAll();
  }

  /** Gives an operator that has been polling the time to fetch the latest report. */
  public synchronized void awaitDelivery(Duration patience) throws InterruptedException {
    waitFor(() -> delivered == 0 || delivered == latest.revision(), patience);
  }

  private void waitFor(BooleanSupplier condition, Duration patience) throws InterruptedException {
    long deadline = System.nanoTime() + patience.toNanos();
    while (!condition.getAsBoolean() && System.nanoTime() < deadline) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
  }
}

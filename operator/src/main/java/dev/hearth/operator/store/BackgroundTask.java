package dev.hearth.operator.store;

import dev.hearth.api.SparkJob;
import dev.hearth.operator.lifecycle.Outcome;
import dev.hearth.operator.lifecycle.ProblemException;
import dev.hearth.operator.status.Reason;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One job's slow piece of work: at most one try at a time, and a pause after one that failed. */
public final class BackgroundTask {
  private static final long PAUSE_NANOS = TimeUnit.SECONDS.toNanos(2);

  private final Runnable onChange;
  private String purpose = "";
  private Outcome outcome = Outcome.PENDING;
  private @Nullable Thread worker;
  private long endedAt;

  /** What a task does. */
  public interface Work {
    void run() throws ProblemException, InterruptedException;
  }

  public BackgroundTask(Runnable onChange) {
    this.onChange = onChange;
  }

  /** Names a storage check: each attempt, and each edit of the spec, gets one of its own. */
  public static String check(SparkJob job) {
    return job.getStatus().attempt() + "/" + job.getMetadata().getGeneration();
  }

  /** Names one effort to delete a job's checkpoints. */
  public static String cleanup(SparkJob job) {
    return String.valueOf(job.getStatus().tracking().cleanupSince());
  }

  public synchronized Outcome outcome(String of) {
    return purpose.equals(of) ? outcome : Outcome.PENDING;
  }

  public synchronized void ask(String forPurpose, Work work) {
    if (!purpose.equals(forPurpose)) {
      cancel();
      purpose = forPurpose;
      outcome = Outcome.PENDING;
    }
    boolean resting = outcome instanceof Outcome.Fault && System.nanoTime() - endedAt < PAUSE_NANOS;
    if (worker == null && !resting && !(outcome instanceof Outcome.Done)) {
      worker = new Thread(() -> run(work), "store-task");
      worker.setDaemon(true);
      worker.start();
    }
  }

  public synchronized void cancel() {
    if (worker != null) {
      worker.interrupt();
      worker = null;
    }
  }

  private void run(Work work) {
    try {
      work.run();
      end(Outcome.DONE);
    } catch (ProblemException e) {
      end(e.outcome());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException e) {
      end(new ProblemException(Reason.STORAGE_UNUSABLE, e.toString()).outcome());
    }
  }

  private void end(Outcome result) {
    synchronized (this) {
      if (!Thread.currentThread().equals(worker)) {
        return;
      }
      worker = null;
      outcome = result;
      endedAt = System.nanoTime();
    }
    onChange.run();
  }
}

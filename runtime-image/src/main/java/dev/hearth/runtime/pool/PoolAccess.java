package dev.hearth.runtime.pool;

import dev.hearth.protocol.PoolPolicy;
import dev.hearth.runtime.job.Daemons;
import dev.hearth.runtime.job.FailureClassifier;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** The driver's calls to the pool. One that is down or slow costs the job a bounded wait. */
public final class PoolAccess {
  private static final Duration PATIENCE = Duration.ofSeconds(20);
  private static final Duration REST = Duration.ofMinutes(5);

  private final PoolFolder pool;
  private volatile @Nullable Outage outage;

  private record Outage(String cause, long sinceNanos) {}

  /** Work on the pool's folder. */
  public interface Call<T> {
    T on(PoolFolder pool) throws IOException;
  }

  /** Work that the job can do without. */
  public interface Upkeep {
    void on(PoolFolder pool) throws IOException;
  }

  public PoolAccess(PoolFolder pool) {
    this.pool = pool;
  }

  public PoolPolicy policy() {
    return pool.policy();
  }

  /** After a failure, the pool is left alone for a while and this fails at once. */
  public <T> T call(Call<T> call) throws IOException {
    Outage last = outage;
    if (last == null || System.nanoTime() - last.sinceNanos() > REST.toNanos()) {
      try {
        return patiently(call);
      } catch (IOException e) {
        last = new Outage(String.valueOf(e.getMessage()), System.nanoTime());
        outage = last;
      }
    }
    throw new IOException(last.cause());
  }

  /** Another job may be doing the same, so a failure is no outage. */
  public void tryTo(Upkeep upkeep) {
    try {
      patiently(
          folder -> {
            upkeep.on(folder);
            return true;
          });
    } catch (IOException e) {
      System.err.println("The pool's upkeep is left to the next job: " + e.getMessage());
    }
  }

  private <T> T patiently(Call<T> call) throws IOException {
    FutureTask<T> task = new FutureTask<>(() -> call.on(pool));
    Daemons.start("pool", task);
    try {
      return task.get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      throw new IOException(FailureClassifier.rootCause(e), e);
    } catch (TimeoutException e) {
      throw new IOException("it gave no answer in " + PATIENCE.toSeconds() + " seconds", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("the job was interrupted", e);
    }
  }
}

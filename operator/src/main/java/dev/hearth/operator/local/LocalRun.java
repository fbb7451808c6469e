package dev.hearth.operator.local;

import dev.hearth.api.SparkJob;
import dev.hearth.operator.driver.DriverPoller;
import dev.hearth.operator.lifecycle.Action;
import dev.hearth.operator.lifecycle.Decision;
import dev.hearth.operator.lifecycle.Lifecycle;
import dev.hearth.operator.lifecycle.ObservedState;
import dev.hearth.operator.lifecycle.ProblemException;
import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.store.BackgroundTask;
import dev.hearth.operator.store.S3Keys;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Observes, decides and acts until a job has finished and its checkpoints are dealt with. */
public final class LocalRun {
  private static final Lifecycle LIFECYCLE = new Lifecycle(Duration.ofSeconds(20));

  private final Semaphore changes = new Semaphore(0);
  private final BackgroundTask check = new BackgroundTask(changes::release);
  private final BackgroundTask cleanup = new BackgroundTask(changes::release);
  private final Launcher launcher;
  private final LocalStorage storage;
  private final RunListener listener;
  private final Clock clock;
  private volatile boolean interrupted;
  private volatile S3Keys keys = S3Keys.NONE;
  private @Nullable LogTail output;

  public LocalRun(Plan plan, LocalPlan localPlan, WorkDir work, RunListener listener, Clock clock) {
    this.launcher = new Launcher(localPlan.fit(plan, work), localPlan, work, changes::release);
    this.storage = new LocalStorage(launcher);
    this.listener = listener;
    this.clock = clock;
  }

  /** Makes {@link #run} fail the job and stop its processes. Any thread may call it. */
  public void interrupt() {
    interrupted = true;
    changes.release();
  }

  /** Returns the job with its final status. */
  public SparkJob run(SparkJob job) throws IOException, InterruptedException {
    int earlierAttempts = job.getStatus().attempt();
    try (Processes processes = new Processes(launcher)) {
      while (true) {
        ObservedState seen = observe(job, processes);
        Decision decision =
            interrupted
                ? LIFECYCLE.interrupt(job, seen, clock.instant())
                : LIFECYCLE.decide(job, seen, clock.instant());
        if (!decision.status().equals(job.getStatus())) {
          job = job.withStatus(decision.status());
          launcher.work().save(job);
        }
        showOutput(!job.getStatus().tracking().attemptOpen());
        decision.events().forEach(listener::event);
        listener.progress(job.getStatus());
        processes.link().ifPresent(link -> link.tell(decision.deaths()));
        for (Action action : decision.actions()) {
          act(action, job, processes, job.getStatus().attempt() == earlierAttempts);
        }
        if (job.getStatus().settled() && seen.allEnded()) {
          return job;
        }
        if (changes.tryAcquire(250, TimeUnit.MILLISECONDS)) {
          changes.drainPermits();
        }
      }
    } finally {
      check.cancel();
      cleanup.cancel();
    }
  }

  private Plan plan(SparkJob job) {
    return launcher.plan().grown(job.getStatus().tracking());
  }

  private ObservedState observe(SparkJob job, Processes processes) throws IOException {
    Optional<DriverPoller> link = processes.link();
    return new ObservedState(
        plan(job),
        null,
        processes.observe(),
        link.map(DriverPoller::report).orElse(null),
        link.map(DriverPoller::silence).orElse(null),
        check.outcome(BackgroundTask.check(job)),
        cleanup.outcome(BackgroundTask.cleanup(job)));
  }

  private void act(Action action, SparkJob job, Processes processes, boolean firstAttempt)
      throws IOException {
    if (action instanceof Action.CheckStorage) {
      check.ask(BackgroundTask.check(job), () -> checkStorage(firstAttempt));
    } else if (action instanceof Action.StartDriver start) {
      output =
          new LogTail(launcher.work().log(processes.startDriver(plan(job), start.attempt(), keys)));
    } else if (action instanceof Action.StartExecutor start) {
      processes.startExecutor(plan(job), start.attempt(), start.id());
    } else if (action instanceof Action.Remove remove) {
      processes.remove(remove.process());
    } else if (action instanceof Action.StopDriver halt) {
      processes.stop(halt.driver(), Duration.ofSeconds(3));
    } else if (action instanceof Action.Release release) {
      processes.stop(release.executor(), Duration.ofMinutes(2));
    } else if (action instanceof Action.TearDown tearDown
        && tearDown.attempt() == job.getStatus().attempt()) {
      processes.closeLink();
    } else if (action instanceof Action.DeleteCheckpoints) {
      cleanup.ask(BackgroundTask.cleanup(job), () -> storage.delete(job.getStatus().attempt()));
    }
  }

  /** Someone at a terminal wants to hear at once; a job that has begun is worth waiting for. */
  private void checkStorage(boolean firstAttempt) throws ProblemException, InterruptedException {
    try {
      keys = storage.keys();
      storage.check();
    } catch (ProblemException e) {
      throw firstAttempt ? e.hopeless() : e;
    }
  }

  private void showOutput(boolean toTheEnd) throws IOException {
    if (output != null) {
      output.drain(listener::output, toTheEnd);
    }
  }
}

package dev.hearth.operator.local;

import dev.hearth.api.SparkJob;
import dev.hearth.operator.driver.DriverPoller;
import dev.hearth.operator.lifecycle.Action;
import dev.hearth.operator.lifecycle.ActionHandler;
import dev.hearth.operator.lifecycle.Admission;
import dev.hearth.operator.lifecycle.Decision;
import dev.hearth.operator.lifecycle.JobProcess;
import dev.hearth.operator.lifecycle.Lifecycle;
import dev.hearth.operator.lifecycle.ObservedState;
import dev.hearth.operator.lifecycle.ProblemException;
import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.store.BackgroundTask;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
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
  private volatile Map<String, String> keys = Map.of();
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
          action.applyTo(
              new LocalActions(job, processes, job.getStatus().attempt() == earlierAttempts));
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

  /** Someone at a terminal wants to hear at once; a job that has begun is worth waiting for. */
  private void checkStorage(boolean firstAttempt) throws ProblemException, InterruptedException {
    try {
      keys = storage.variables();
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

  private final class LocalActions implements ActionHandler<IOException> {
    private final SparkJob job;
    private final Processes processes;
    private final boolean firstAttempt;

    LocalActions(SparkJob job, Processes processes, boolean firstAttempt) {
      this.job = job;
      this.processes = processes;
      this.firstAttempt = firstAttempt;
    }

    @Override
    public void checkStorage() {
      check.ask(BackgroundTask.check(job), () -> LocalRun.this.checkStorage(firstAttempt));
    }

    @Override
    public void startDriver(int attempt) throws IOException {
      output = new LogTail(launcher.work().log(processes.startDriver(plan(job), attempt, keys)));
    }

    @Override
    public void startExecutor(int attempt, int id) throws IOException {
      processes.startExecutor(plan(job), attempt, id);
    }

    @Override
    public void remove(JobProcess process) throws IOException {
      processes.remove(process);
    }

    @Override
    public void release(JobProcess executor) {
      processes.stop(executor, Duration.ofMinutes(2));
    }

    @Override
    public void stopDriver(JobProcess driver) {
      processes.stop(driver, Duration.ofSeconds(3));
    }

    @Override
    public void stopQueries() {
      processes.link().ifPresent(DriverPoller::askToStop);
    }

    @Override
    public void queue(Admission.Request request) {
      throw new IllegalStateException("No queue is ever observed here");
    }

    @Override
    public void tearDown(int attempt) {
      if (attempt == job.getStatus().attempt()) {
        processes.closeLink();
      }
    }

    @Override
    public void deleteCheckpoints() {
      cleanup.ask(BackgroundTask.cleanup(job), () -> storage.delete(job.getStatus().attempt()));
    }

    @Override
    public void deleteJob() {
      // There is no SparkJob to delete here, and the work folder is the user's.
    }
  }
}

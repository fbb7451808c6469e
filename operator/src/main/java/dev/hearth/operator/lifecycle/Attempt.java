package dev.hearth.operator.lifecycle;

import dev.hearth.api.Phase;
import dev.hearth.operator.advice.Advice;
import dev.hearth.operator.advice.Phrases;
import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.plan.Role;
import dev.hearth.operator.status.Reason;
import dev.hearth.operator.status.ReportSanitizer;
import dev.hearth.operator.status.StatusFigures;
import dev.hearth.operator.status.StatusReason;
import dev.hearth.protocol.Report;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The attempt that is open: its driver, and what becomes of the job when that ends. */
final class Attempt {
  private static final long LONGEST_DELAY_SECONDS = 300;

  private final DecisionBuilder draft;
  private final Observed seen;
  private final Plan plan;
  private final @Nullable JobProcess driver;
  private final @Nullable Report report;

  Attempt(DecisionBuilder draft, Observed seen, Plan plan) {
    this.draft = draft;
    this.seen = seen;
    this.plan = plan;
    driver = seen.of(Role.DRIVER, draft.attempt).stream().findAny().orElse(null);
    Optional<Report> lastWords =
        driver != null && driver.state() instanceof JobProcess.Ended ended
            ? ReportSanitizer.fromLastWords(ended.message())
            : Optional.empty();
    // Of two with one revision the polled one is taken: last words may have been shortened.
    report =
        Stream.concat(Stream.ofNullable(seen.report()), lastWords.stream())
            .filter(candidate -> candidate.attempt() == draft.attempt)
            .reduce((polled, last) -> last.revision() > polled.revision() ? last : polled)
            .orElse(null);
  }

  /** Takes in what has happened, and closes the attempt if it is over. */
  void follow() {
    boolean succeeded =
        driver != null && driver.state() instanceof JobProcess.Ended ended && ended.exitCode() == 0;
    if (report != null) {
      Health.show(draft, plan, report);
    }
    if (driver != null) {
      draft.driverPod = driver.name();
    }
    if (succeeded) {
      draft.succeed();
    } else if (driver == null ? draft.driverPod != null : !driver.live()) {
      end(Endings.ofDriver(plan, driver, report));
    } else if (plan.driverOnly()
        && report != null
        && report.protocolVersion() < Report.DRIVER_ONLY_VERSION) {
      // It would wait for executors for ever.
      end(
          new StatusReason(
              Reason.UNSUPPORTED_SPARK,
              "The Hearth runtime in this image is too old for executors.count 0. Use the image of this release, or set executors.count to 1."));
    } else {
      new Losses(draft, plan, roll()).count().ifPresent(this::end);
    }
    // Last, so that it has the sizes that anything has just grown to.
    Plan sized = plan.grown(draft.tracking());
    if (report != null) {
      draft.memory = StatusFigures.memory(sized, report.memory());
      draft.advice = Advice.of(sized, report, succeeded);
    } else if (!sized.equals(plan)) {
      draft.memory = StatusFigures.memory(sized, null);
    }
  }

  /** Starts what is missing, and says what the job waits for. */
  void supervise() {
    if (driver == null) {
      draft.actions.add(new Action.StartDriver(draft.attempt));
    }
    ExecutorScaler fleet = new ExecutorScaler(draft, roll());
    fleet.resize();
    if (draft.phase != Phase.RUNNING && report != null) {
      draft.phase = Phase.RUNNING;
      draft.tell(Reason.STARTED, "Attempt " + draft.attempt + " is running.");
    }
    if (driver != null && draft.phase == Phase.RUNNING) {
      draft.uiService = plan.uiPort().map(port -> driver.name() + ":" + port).orElse(null);
    }
    if (seen.refusal() != null) {
      draft.lookAgainSoon();
    }
    Optional<StatusReason> obstacle =
        Optional.ofNullable(seen.refusal()).or(this::stuckProcess).or(this::silence);
    if (draft.phase != Phase.RUNNING) {
      Waits.blocked(
          draft,
          obstacle.orElse(
              new StatusReason(
                  Reason.STARTING,
                  (plan.driverOnly()
                          ? "The driver of attempt %d is starting."
                          : "The driver and executors of attempt %d are starting.")
                      .formatted(draft.attempt))));
    } else if (fleet.idle()) {
      Waits.blocked(draft, obstacle.orElseGet(fleet::whyIdle));
    } else {
      Waits.working(draft, obstacle.orElse(null));
    }
  }

  private ExecutorSnapshot roll() {
    return new ExecutorSnapshot(seen.of(Role.EXECUTOR, draft.attempt), report);
  }

  private Optional<StatusReason> stuckProcess() {
    return Stream.concat(Stream.ofNullable(driver), seen.of(Role.EXECUTOR, draft.attempt).stream())
        .flatMap(
            process ->
                process.state() instanceof JobProcess.Waiting waiting
                    ? Stream.ofNullable(waiting.problem())
                    : Stream.empty())
        .findFirst();
  }

  private Optional<StatusReason> silence() {
    return Optional.ofNullable(seen.silence())
        .map(
            why ->
                new StatusReason(
                    Reason.DRIVER_UNREACHABLE,
                    "The driver runs and does not answer, so status is out of date. Allow traffic from the operator to the job's pods. Cause: "
                        + why));
  }

  private void end(StatusReason cause) {
    StatusReason problem = new Growth(draft, plan).afterAttempt(cause);
    // Growth stops at maxMemory, so the attempts that it earns cannot go on for ever.
    boolean counts =
        problem.reason().certainToRecur()
            || (problem.reason() != Reason.DRIVER_EVICTED && !draft.grewInAttempt);
    draft.closeAttempt();
    Health.blame(draft, problem);
    if (counts && (++draft.failures > draft.spec.retries() || problem.reason().certainToRecur())) {
      draft.fail(problem);
      return;
    }
    long delay = counts ? Math.min(LONGEST_DELAY_SECONDS, 1L << Math.min(draft.failures, 16)) : 2;
    draft.phase = Phase.RESTARTING;
    draft.retryTime = draft.now.plusSeconds(delay);
    StatusReason restart =
        new StatusReason(
            problem.reason(),
            "Attempt %d ended; the next starts in %s. %s"
                .formatted(draft.attempt, Phrases.time(delay * 1000), problem.message()));
    draft.explain(restart);
    draft.warn(restart);
  }
}

package dev.hearth.operator.lifecycle;

import dev.hearth.api.Phase;
import dev.hearth.operator.advice.Advice;
import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.plan.Role;
import dev.hearth.operator.status.Phrases;
import dev.hearth.operator.status.Reason;
import dev.hearth.operator.status.ReportSanitizer;
import dev.hearth.operator.status.StatusFigures;
import dev.hearth.operator.status.StatusReason;
import dev.hearth.protocol.Report;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The attempt that is open: its driver, and what becomes of the job when that ends. */
final class AttemptSupervisor {
  private static final long LONGEST_DELAY_SECONDS = 300;

  private final DecisionBuilder builder;
  private final ObservedState seen;
  private final Plan plan;
  private final @Nullable JobProcess driver;
  private final @Nullable Report report;

  AttemptSupervisor(DecisionBuilder builder, ObservedState seen, Plan plan) {
    this.builder = builder;
    this.seen = seen;
    this.plan = plan;
    driver = seen.of(Role.DRIVER, builder.attempt.number()).stream().findAny().orElse(null);
    Optional<Report> finalReport =
        driver != null && driver.state() instanceof JobProcess.Ended ended
            ? ReportSanitizer.fromTerminationMessage(ended.message())
            : Optional.empty();
    // Of two with one revision the polled one is taken: a termination message may have been
    // shortened.
    report =
        Stream.concat(Stream.ofNullable(seen.report()), finalReport.stream())
            .filter(candidate -> candidate.attempt() == builder.attempt.number())
            .reduce((polled, last) -> last.revision() > polled.revision() ? last : polled)
            .orElse(null);
  }

  /** Takes in what has happened, and closes the attempt if it is over. */
  void follow() {
    boolean succeeded =
        driver != null && driver.state() instanceof JobProcess.Ended ended && ended.exitCode() == 0;
    if (report != null) {
      HealthConditions.show(builder, plan, report);
    }
    if (driver != null) {
      builder.attempt.sawDriver(driver.name());
    }
    if (succeeded) {
      builder.succeed();
    } else if (driver == null ? builder.attempt.driverPod() != null : !driver.live()) {
      end(TerminationReasons.ofDriver(plan, driver, report));
    } else if (plan.driverOnly()
        && report != null
        && report.protocolVersion() < Report.DRIVER_ONLY_VERSION) {
      // It would wait for executors for ever.
      end(
          new StatusReason(
              Reason.UNSUPPORTED_SPARK,
              "The Hearth runtime in this image is too old for executors.count 0. Use the image of this release, or set executors.count to 1."));
    } else {
      new ExecutorLossCounter(builder, plan, snapshot()).count().ifPresent(this::end);
    }
    // Last, so that it has the sizes that anything has just grown to.
    Plan sized = plan.grown(builder.tracking());
    if (report != null) {
      builder.figures.setMemory(StatusFigures.memory(sized, report.memory()));
      builder.figures.setAdvice(Advice.of(sized, report, succeeded));
    } else if (!sized.equals(plan)) {
      builder.figures.setMemory(StatusFigures.memory(sized, null));
    }
  }

  /** Starts what is missing, and says what the job waits for. */
  void supervise() {
    if (driver == null) {
      builder.add(new Action.StartDriver(builder.attempt.number()));
    }
    ExecutorScaler scaler = new ExecutorScaler(builder, snapshot());
    scaler.resize();
    if (builder.progress.phase() != Phase.RUNNING && report != null) {
      builder.progress.run();
      builder.tell(Reason.STARTED, "Attempt " + builder.attempt.number() + " is running.");
    }
    if (driver != null && builder.progress.phase() == Phase.RUNNING) {
      String service = driver.name();
      plan.uiPort().ifPresent(port -> builder.attempt.showUi(service + ":" + port));
    }
    if (seen.refusal() != null) {
      builder.lookAgainSoon();
    }
    Optional<StatusReason> obstacle =
        Optional.ofNullable(seen.refusal()).or(this::stuckProcess).or(this::silence);
    if (builder.progress.phase() != Phase.RUNNING) {
      StartDeadline.blocked(
          builder,
          obstacle.orElse(
              new StatusReason(
                  Reason.STARTING,
                  (plan.driverOnly()
                          ? "The driver of attempt %d is starting."
                          : "The driver and executors of attempt %d are starting.")
                      .formatted(builder.attempt.number()))));
    } else if (scaler.idle()) {
      StartDeadline.blocked(builder, obstacle.orElseGet(scaler::whyIdle));
    } else {
      StartDeadline.working(builder, obstacle.orElse(null));
    }
  }

  private ExecutorSnapshot snapshot() {
    return new ExecutorSnapshot(seen.of(Role.EXECUTOR, builder.attempt.number()), report);
  }

  private Optional<StatusReason> stuckProcess() {
    return Stream.concat(
            Stream.ofNullable(driver), seen.of(Role.EXECUTOR, builder.attempt.number()).stream())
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
    StatusReason problem = new MemoryGrowth(builder, plan).afterAttempt(cause);
    // Growth stops at maxMemory, so the attempts that it earns cannot go on for ever.
    boolean counts =
        problem.reason().certainToRecur()
            || (problem.reason() != Reason.DRIVER_EVICTED && !builder.grown.grewInAttempt());
    builder.closeAttempt();
    HealthConditions.markFailed(builder, problem);
    if (counts
        && (builder.attempt.countFailure() > builder.spec.retries()
            || problem.reason().certainToRecur())) {
      builder.fail(problem);
      return;
    }
    long delay =
        counts
            ? Math.min(LONGEST_DELAY_SECONDS, 1L << Math.min(builder.attempt.failures(), 16))
            : 2;
    builder.progress.restart();
    builder.attempt.retryAt(builder.now.plusSeconds(delay));
    StatusReason restart =
        new StatusReason(
            problem.reason(),
            "Attempt %d ended; the next starts in %s. %s"
                .formatted(
                    builder.attempt.number(), Phrases.time(delay * 1000), problem.message()));
    builder.explain(restart);
    builder.warn(restart);
  }
}

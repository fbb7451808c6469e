package dev.hearth.operator.lifecycle;

import static java.util.Objects.requireNonNull;

import dev.hearth.api.Phase;
import dev.hearth.operator.advice.Advice;
import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.plan.Role;
import dev.hearth.operator.status.Reason;
import dev.hearth.operator.status.ReportSanitizer;
import dev.hearth.operator.status.Shortages;
import dev.hearth.operator.status.StatusFigures;
import dev.hearth.operator.status.StatusReason;
import dev.hearth.protocol.Report;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The attempt that is open: its driver, and what becomes of the job when that ends. It is followed
 * even while the spec is refused, but gets no new process then.
 */
final class AttemptSupervisor {
  /** A full node evicts the innocent too. A driver to which it keeps happening is the cause. */
  private static final int FREE_DISK_EVICTIONS = 2;

  private final DecisionBuilder builder;
  private final ObservedState seen;
  private final @Nullable Plan plan;
  private final @Nullable JobProcess driver;
  private final @Nullable Report report;

  AttemptSupervisor(DecisionBuilder builder, ObservedState seen) {
    this.builder = builder;
    this.seen = seen;
    plan = seen.knownPlan();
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
      builder.checkpoints.noteReport(report);
    }
    if (seen.silence() != null) {
      builder.checkpoints.noteSilence();
    }
    if (driver != null) {
      builder.attempt.sawDriver(driver.name());
    }
    if (builder.revision.stopping()) {
      // However it ends, it was asked to.
      scaler(Integer.MAX_VALUE).count();
    } else if (succeeded && builder.spec.restartsAlways()) {
      end(new StatusReason(Reason.COMPLETED, "The program finished, and restartPolicy is Always."));
    } else if (succeeded) {
      builder.succeed();
    } else if (cutOffNode().isPresent()) {
      cutOffNode()
          .filter(node -> LostNodes.fenced(builder, plan))
          .map(LostNodes::movingOn)
          .ifPresent(this::end);
    } else if (mayStillSucceed()) {
      builder.lookAgainSoon();
    } else if (driver == null ? builder.attempt.driverPod() != null : !driver.live()) {
      end(whyDriverEnded());
    } else if (driverOnly()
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
    if (plan != null) {
      showSizes(plan, succeeded);
    }
  }

  private void showSizes(Plan plan, boolean succeeded) {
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
    ExecutorScaler scaler =
        scaler(builder.queue == null ? Integer.MAX_VALUE : seen.admission().executors());
    if (cutOffNode().isPresent() || mayStillSucceed()) {
      scaler.count();
      cutOffNode()
          .ifPresentOrElse(
              node -> LostNodes.await(builder, node),
              () -> builder.explain(LostNodes.stopping(requireNonNull(driver))));
      return;
    }
    if (driver == null && !specRefused()) {
      builder.add(new Action.StartDriver(builder.attempt.number()));
    }
    scaler.resize();
    if (driver != null
        && driver.state() instanceof JobProcess.Running
        && builder.executors.running() >= builder.executors.wanted()) {
      builder.rejections.clear();
    }
    if (builder.progress.phase() != Phase.RUNNING && report != null) {
      builder.progress.run();
      builder.revision.run(builder.now);
      builder.tell(Reason.STARTED, "Attempt " + builder.attempt.number() + " is running.");
    }
    if (plan != null && driver != null && builder.progress.phase() == Phase.RUNNING) {
      String service = driver.name();
      plan.uiPort().ifPresent(port -> builder.attempt.showUi(service + ":" + port));
    }
    if (seen.refusal() != null && !specRefused()) {
      builder.lookAgainSoon();
    }
    Optional<StatusReason> obstacle =
        Optional.ofNullable(driver)
            .map(JobProcess::lostNode)
            .map(LostNodes::stillAnswering)
            .or(this::refusal)
            .or(this::stuckProcess)
            .or(builder.rejections::problem)
            .or(this::silence)
            .or(scaler::beyondQueue)
            .or(() -> snapshot().executors().stream().flatMap(LostNodes::ofExecutor).findFirst())
            .or(() -> snapshot().silent().findFirst().map(LostNodes::silentExecutor));
    if (builder.progress.phase() != Phase.RUNNING) {
      StartDeadline.blocked(builder, obstacle.orElseGet(() -> unlessLate(starting())));
    } else if (scaler.idle()) {
      StartDeadline.blocked(builder, obstacle.orElseGet(() -> unlessLate(scaler.whyIdle())));
    } else {
      StartDeadline.working(builder, obstacle.orElse(null));
    }
  }

  private boolean specRefused() {
    return seen.plan() == null;
  }

  private boolean driverOnly() {
    return plan != null && plan.driverOnly();
  }

  private ExecutorScaler scaler(int admitted) {
    return new ExecutorScaler(builder, snapshot(), admitted, specRefused());
  }

  private Optional<StatusReason> refusal() {
    StatusReason refusal = seen.refusal();
    if (refusal == null || !specRefused()) {
      return Optional.ofNullable(refusal);
    }
    return Optional.of(
        new StatusReason(
            refusal.reason(),
            "Attempt %d goes on, but gets no new pod until this is corrected. %s"
                .formatted(builder.attempt.number(), refusal.message())));
  }

  private StatusReason starting() {
    return new StatusReason(
        Reason.STARTING,
        (driverOnly()
                ? "The driver of attempt %d is starting."
                : "The driver and executors of attempt %d are starting.")
            .formatted(builder.attempt.number()));
  }

  /** A start may be slow in many small steps, none of which is a fault. */
  private StatusReason unlessLate(StatusReason reason) {
    if (reason.reason() != Reason.STARTING || !StartDeadline.isLate(builder)) {
      return reason;
    }
    return new StatusReason(
        Reason.SLOW_START,
        processes()
            .filter(process -> process.state() instanceof JobProcess.Waiting)
            .findFirst()
            .map(
                pod ->
                    "Pod %1$s has not started, and Kubernetes reports no fault so far. It may be pulling its image; see kubectl describe pod %1$s."
                        .formatted(pod.name()))
            .orElse(
                report == null
                    ? "The driver has not answered yet. Its JVM may be short of processor time; see its log."
                    : "No executor has reached the driver yet. Their JVMs may be short of processor time; see their logs."));
  }

  private Stream<JobProcess> processes() {
    return Stream.concat(
        Stream.ofNullable(driver), seen.of(Role.EXECUTOR, builder.attempt.number()).stream());
  }

  private ExecutorSnapshot snapshot() {
    return new ExecutorSnapshot(seen.of(Role.EXECUTOR, builder.attempt.number()), report);
  }

  private Optional<StatusReason> stuckProcess() {
    return processes()
        .flatMap(
            process ->
                process.state() instanceof JobProcess.Waiting waiting
                    ? Stream.ofNullable(waiting.problem())
                    : Stream.empty())
        // While one pod is gated, the wait for the others is no failure either.
        .min(Comparator.comparing(problem -> problem.reason() != Reason.SCHEDULING_GATED));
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

  /** The driver's node, if neither Kubernetes nor the driver itself can be heard from there. */
  private Optional<String> cutOffNode() {
    return driver != null && (seen.silence() != null || !driver.live())
        ? Optional.ofNullable(driver.lostNode())
        : Optional.empty();
  }

  /** A driver whose pod is deleted just as it finishes can still exit with success. */
  private boolean mayStillSucceed() {
    return driver != null
        && driver.state() instanceof JobProcess.Leaving
        && (report == null || report.stage() == Report.Stage.FINISHED);
  }

  private StatusReason whyDriverEnded() {
    JobProcess.Ended end = TerminationReasons.end(driver);
    if (end.cause() == JobProcess.Cause.NODE_DISK_FULL
        && builder.attempt.countDiskEviction() > FREE_DISK_EVICTIONS) {
      return Shortages.nodeDiskFull(plan, Role.DRIVER, "The driver", end.message());
    }
    StatusReason problem = TerminationReasons.ofDriver(plan, driver, report);
    // Spark gives up a stage whose tasks keep ending their executors, and the job then throws.
    if (problem.reason() == Reason.JOB_EXCEPTION
        && problem.message().contains("ExecutorLostFailure")) {
      return new ExecutorLossCounter(builder, plan, snapshot()).shortage().orElse(problem);
    }
    return problem;
  }

  private void end(StatusReason cause) {
    new AttemptCloser(builder, plan).close(cause);
  }
}

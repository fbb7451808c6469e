package dev.hearth.operator.lifecycle;

import static java.util.stream.Collectors.joining;

import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.plan.Role;
import dev.hearth.operator.status.FailureMessages;
import dev.hearth.operator.status.Reason;
import dev.hearth.operator.status.Shortages;
import dev.hearth.operator.status.StatusReason;
import dev.hearth.protocol.Launch;
import dev.hearth.protocol.Report;
import dev.hearth.protocol.TerminationMessage;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Says why a process ended. */
final class TerminationReasons {
  /** What Spark exits with after an OutOfMemoryError. */
  private static final int HEAP_EXHAUSTED = 52;

  private static final int MOST_QUOTED = 800;
  private static final Pattern STACK_FRAME =
      Pattern.compile("\\s+(at|\\.\\.\\.) .*|\\S*\\(\\S+:\\d+\\)");

  private TerminationReasons() {}

  /** For a driver that is leaving, has failed, or is gone (null). */
  static StatusReason ofDriver(
      @Nullable Plan plan, @Nullable JobProcess driver, @Nullable Report report) {
    JobProcess.Ended end = end(driver);
    return switch (end.cause()) {
      case KILLED_FOR_MEMORY -> Shortages.killedForMemory(plan, Role.DRIVER, "The driver");
      case DISK_FULL -> Shortages.diskFull(plan, Role.DRIVER, "The driver", end.message());
      case REJECTED -> rejected(Role.DRIVER, "the driver", end);
      case DISRUPTED, NODE_DISK_FULL ->
          new StatusReason(
              Reason.DRIVER_EVICTED,
              "The driver was evicted, which backoffLimit does not count." + cause(end));
      case REMOVED ->
          new StatusReason(
              Reason.DRIVER_LOST,
              "The driver was deleted or killed. With checkpoint.resume and backoffLimit, a new one carries on from the checkpoints.");
      case EXITED -> {
        if (report != null && report.failure() != null) {
          yield FailureMessages.explain(plan, report, report.failure());
        }
        if (end.exitCode() == Launch.EXIT_UNSUPPORTED_SPARK && report == null) {
          yield new StatusReason(
              Reason.UNSUPPORTED_SPARK,
              "Hearth cannot run on this image's Spark. Set image to another." + cause(end));
        }
        yield end.exitCode() == HEAP_EXHAUSTED
            ? Shortages.heapExhausted(plan, Role.DRIVER, "The driver")
            : new StatusReason(
                Reason.DRIVER_FAILED,
                "The driver exited with code " + end.exitCode() + "; see its log." + cause(end));
      }
    };
  }

  static StatusReason ofExecutor(@Nullable Plan plan, int id, JobProcess.Ended end) {
    String who = "Executor " + id;
    return switch (end.cause()) {
      case KILLED_FOR_MEMORY -> Shortages.killedForMemory(plan, Role.EXECUTOR, who);
      case DISK_FULL -> Shortages.diskFull(plan, Role.EXECUTOR, who, end.message());
      case NODE_DISK_FULL -> Shortages.nodeDiskFull(plan, Role.EXECUTOR, who, end.message());
      case REJECTED -> rejected(Role.EXECUTOR, "an executor", end);
      case DISRUPTED -> new StatusReason(Reason.EXECUTOR_LOST, who + " was evicted." + cause(end));
      case REMOVED -> new StatusReason(Reason.EXECUTOR_LOST, who + " was deleted or killed.");
      case EXITED ->
          end.exitCode() == HEAP_EXHAUSTED
              ? Shortages.heapExhausted(plan, Role.EXECUTOR, who)
              : new StatusReason(
                  Reason.EXECUTOR_FAILED,
                  who + " exited with code " + end.exitCode() + "." + cause(end));
    };
  }

  /** How a process that is not live ended, or will. */
  static JobProcess.Ended end(@Nullable JobProcess process) {
    if (process != null && process.state() instanceof JobProcess.Ended ended) {
      return ended;
    }
    if (process != null && process.state() instanceof JobProcess.Leaving leaving) {
      return new JobProcess.Ended(leaving.cause(), -1, leaving.message());
    }
    return new JobProcess.Ended(JobProcess.Cause.REMOVED, -1, "");
  }

  private static StatusReason rejected(Role role, String who, JobProcess.Ended end) {
    return new StatusReason(
        Reason.UNSCHEDULABLE,
        "A node turned %s away, which backoffLimit does not count. If that goes on, check the node, and %s. Cause: %s"
            .formatted(who, role.field("podTemplate"), end.message()));
  }

  private static String cause(JobProcess.Ended end) {
    String text = end.message().strip();
    if (text.isEmpty() || TerminationMessage.decode(text).isPresent()) {
      return "";
    }
    // The tail of a log is mostly stack frames, and may begin in the middle of one.
    String said =
        text.lines().filter(line -> !STACK_FRAME.matcher(line).matches()).collect(joining("\n"));
    return said.isEmpty() ? "" : " Last words: " + lastLines(said);
  }

  /** Whole lines, unless the last one alone is too long. */
  private static String lastLines(String text) {
    int start = text.length() - MOST_QUOTED;
    if (start <= 0) {
      return text;
    }
    int lineBreak = text.indexOf('\n', start - 1);
    return lineBreak < 0 ? "..." + text.substring(start) : text.substring(lineBreak + 1);
  }
}

package dev.hearth.api;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What a restarted operator needs, to carry on where the last one stopped. */
@JsonInclude(JsonInclude.Include.NON_DEFAULT)
public record Tracking(
    @JsonPropertyDescription("Whether the latest attempt is still going on.") boolean attemptOpen,
    @JsonPropertyDescription("Failed attempts that count towards backoffLimit.") int failures,
    @JsonPropertyDescription("The earliest start of the next attempt.") @Nullable Instant retryTime,
    @JsonPropertyDescription("Since when the job has been unable to work.")
        @Nullable Instant waitingSince,
    @JsonPropertyDescription("The executors last seen, such as 1-3,5.")
        @Nullable String executorIds,
    @JsonPropertyDescription("The highest executor id of this attempt.") int lastExecutorId,
    @JsonPropertyDescription("Executors that crashed in a row.") int executorCrashes,
    @JsonPropertyDescription("When the last of them did.") @Nullable Instant lastCrashTime,
    @JsonPropertyDescription("Since when Spark has given up on an executor that still runs.")
        @Nullable Instant unwantedSince,
    @JsonPropertyDescription("When deleting the checkpoints began.") @Nullable Instant cleanupSince,
    @JsonPropertyDescription("What the driver has grown to.") @Nullable Grown driverGrown,
    @JsonPropertyDescription("What executors have grown to.") @Nullable Grown executorGrown,
    @JsonPropertyDescription("The last executor of this attempt that was started before they did.")
        int grewAfterExecutor,
    @JsonPropertyDescription("Whether anything has grown in this attempt.") boolean grewInAttempt,
    @JsonPropertyDescription("The reason for the last executor's crash.")
        @Nullable String lastCrashReason,
    @JsonPropertyDescription("Drivers evicted because their node's disk was full.")
        int diskEvictions,
    @JsonPropertyDescription("Set while nodes turn the job's pods away.")
        @Nullable Rejection rejection,
    @JsonPropertyDescription("For restartPolicy Always: the version that was started last.")
        @Nullable Revision revision,
    @JsonPropertyDescription("Whether the job's folder holds a stream's checkpoint.")
        boolean holdsStreams,
    @JsonPropertyDescription("The queue in which the job has a Workload of Kueue's.")
        @Nullable String queue,
    @JsonPropertyDescription("Whether the latest attempt writes a log for the history server.")
        boolean logsEvents,
    @JsonPropertyDescription("Whether no attempt has used the job's folder in the default store.")
        boolean folderUnused) {

  static final Tracking NONE =
      new Tracking(false, 0, null, null, null, 0, 0, null, null, null, null, null, 0, false);

  /** With the notes on attempts and memory alone. */
  public Tracking(
      boolean attemptOpen,
      int failures,
      @Nullable Instant retryTime,
      @Nullable Instant waitingSince,
      @Nullable String executorIds,
      int lastExecutorId,
      int executorCrashes,
      @Nullable Instant lastCrashTime,
      @Nullable Instant unwantedSince,
      @Nullable Instant cleanupSince,
      @Nullable Grown driverGrown,
      @Nullable Grown executorGrown,
      int grewAfterExecutor,
      boolean grewInAttempt) {
    this(
        attemptOpen,
        failures,
        retryTime,
        waitingSince,
        executorIds,
        lastExecutorId,
        executorCrashes,
        lastCrashTime,
        unwantedSince,
        cleanupSince,
        driverGrown,
        executorGrown,
        grewAfterExecutor,
        grewInAttempt,
        null,
        0,
        null,
        null,
        false,
        null,
        false,
        false);
  }

  /** Sizes that replace the manifest's. */
  public record Grown(
      @JsonPropertyDescription("The heap, in MiB.") long heap,
      @JsonPropertyDescription("The overhead, in MiB.") long overhead) {}

  /** Pods that a node took from the scheduler, and then would not run. */
  public record Rejection(
      @JsonPropertyDescription("When the first was turned away.") Instant since,
      @JsonPropertyDescription("When the last was.") Instant last,
      @JsonPropertyDescription("Why.") String message) {}

  /** One version of a job that can be edited while it runs. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Revision(
      @JsonPropertyDescription("A digest of the fields that its processes depend on.")
          String digest,
      @JsonPropertyDescription("Since when the open attempt has run.")
          @Nullable Instant runningSince,
      @JsonPropertyDescription("Since when the open attempt has been asked to stop for an edit.")
          @Nullable Instant stoppingSince) {}
}

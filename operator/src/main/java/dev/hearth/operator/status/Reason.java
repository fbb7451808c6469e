package dev.hearth.operator.status;

import static java.util.stream.Collectors.joining;

import java.util.Locale;
import java.util.stream.Stream;

/**
 * Every reason in status, conditions and events. Users' scripts match on these: never rename one.
 */
public enum Reason {
  // The ordinary course of a job.
  STARTING,
  STARTED,
  COMPLETED,
  SUSPENDED,
  DELETING,
  UPDATING,

  // Why a job waits.
  INVALID_SPEC,
  QUEUED,
  PREEMPTED,
  QUEUE_IGNORED,
  SCHEDULING_GATED,
  IMAGE_PULL_FAILED,
  UNSCHEDULABLE,
  QUOTA_EXCEEDED,
  POD_REFUSED,
  API_REQUEST_FAILED,
  CONTAINER_CONFIG_ERROR,
  VOLUME_MOUNT_FAILED,
  POD_SANDBOX_FAILED,
  POD_NOT_STARTED,
  DRIVER_STOPPING,
  SLOW_START,
  NODE_LOST,
  DRIVER_UNREACHABLE,
  EXECUTOR_UNREACHABLE,
  EXECUTORS_NOT_CONNECTED,

  // Checkpoint storage.
  STORAGE_CHECKED,
  STORAGE_VERIFIED,
  STORAGE_NOT_CHECKED,
  SECRET_NOT_FOUND,
  SECRET_INCOMPLETE,
  INVALID_CREDENTIALS,
  ACCESS_DENIED,
  BUCKET_NOT_FOUND,
  WRONG_REGION,
  ENDPOINT_UNREACHABLE,
  ENDPOINT_NOT_ALLOWED,
  CERTIFICATE_NOT_TRUSTED,
  VOLUME_CLAIM_NOT_FOUND,
  VOLUME_CLAIM_NOT_SHARED,
  STORAGE_UNUSABLE,
  NO_CHECKPOINT_STORAGE,
  CHECKPOINT_DAMAGED,
  RESUME_UNSAFE,
  CHECKPOINTS_RESTORED,
  CHECKPOINTS_DELETED,
  CHECKPOINTS_LEFT_BEHIND,

  // Why an attempt or a job ended.
  FILE_NOT_FOUND,
  MAIN_CLASS_NOT_FOUND,
  JOB_EXCEPTION,
  STACK_OVERFLOW,
  RESULT_TOO_LARGE,
  KRYO_UNREGISTERED,
  KRYO_CLASS_NOT_FOUND,
  KRYO_UNSUPPORTED,
  KRYO_BUFFER_OVERFLOW,
  PARTIAL_CACHE,
  DRIVER_HEAP_EXHAUSTED,
  DRIVER_KILLED_FOR_MEMORY,
  DRIVER_DISK_FULL,
  DRIVER_EVICTED,
  DRIVER_LOST,
  DRIVER_FAILED,
  EXECUTOR_HEAP_EXHAUSTED,
  EXECUTOR_KILLED_FOR_MEMORY,
  EXECUTOR_DISK_FULL,
  EXECUTOR_LOST,
  EXECUTOR_FAILED,
  START_DEADLINE_EXCEEDED,
  DEADLINE_EXCEEDED,
  INTERRUPTED,

  // Health.
  ALL_CACHED,
  NOTHING_CACHED,
  DOES_NOT_FIT,
  MISSING_REPLICAS,
  CACHE_LOST,
  UNSUPPORTED_SPARK,
  WITHIN_LIMITS,
  KEEPING_UP,
  FALLING_BEHIND,
  CHECKPOINT_NOT_DURABLE,

  // Schedules.
  INVALID_SCHEDULE,
  RUN_STARTED,
  RUN_REPLACED,
  RUN_MISSED,
  RUN_REFUSED,
  EARLIER_RUN_ACTIVE;

  /** As status spells it, such as DoesNotFit. */
  public String word() {
    return Stream.of(name().split("_"))
        .map(part -> part.charAt(0) + part.substring(1).toLowerCase(Locale.ROOT))
        .collect(joining());
  }

  public boolean aboutMemory() {
    return switch (this) {
      case DRIVER_HEAP_EXHAUSTED,
          DRIVER_KILLED_FOR_MEMORY,
          EXECUTOR_HEAP_EXHAUSTED,
          EXECUTOR_KILLED_FOR_MEMORY ->
          true;
      default -> false;
    };
  }

  /** Whether another attempt would fail in the same way. */
  public boolean certainToRecur() {
    return switch (this) {
      case FILE_NOT_FOUND,
          MAIN_CLASS_NOT_FOUND,
          KRYO_UNREGISTERED,
          KRYO_CLASS_NOT_FOUND,
          KRYO_UNSUPPORTED,
          KRYO_BUFFER_OVERFLOW,
          PARTIAL_CACHE,
          NO_CHECKPOINT_STORAGE,
          RESULT_TOO_LARGE,
          RESUME_UNSAFE,
          UNSUPPORTED_SPARK ->
          true;
      default -> false;
    };
  }
}

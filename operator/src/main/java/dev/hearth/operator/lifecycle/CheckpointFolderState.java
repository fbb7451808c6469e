package dev.hearth.operator.lifecycle;

import dev.hearth.api.CheckpointStatus;
import dev.hearth.api.SparkJobStatus;
import dev.hearth.protocol.Report;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What has become of the job's checkpoint folder. */
final class CheckpointFolderState {
  private @Nullable CheckpointStatus status;
  private @Nullable Instant cleanupSince;
  private boolean holdsStreams;
  private boolean unused;
  private boolean sawLastReport;

  CheckpointFolderState(SparkJobStatus saved) {
    status = saved.checkpoints();
    cleanupSince = saved.tracking().cleanupSince();
    holdsStreams = saved.tracking().holdsStreams();
    unused = saved.tracking().folderUnused();
  }

  /** Null until an attempt has had storage. */
  @Nullable CheckpointStatus status() {
    return status;
  }

  @Nullable Instant cleanupSince() {
    return cleanupSince;
  }

  boolean isIn(CheckpointStatus.State state) {
    return status != null && status.state() == state;
  }

  void update(CheckpointStatus next) {
    status = next;
  }

  /** The job has no folder after all. */
  void forget() {
    status = null;
  }

  void startCleanup(Instant since) {
    cleanupSince = since;
  }

  void resetCleanup() {
    cleanupSince = null;
  }

  boolean holdsStreams() {
    return holdsStreams;
  }

  void noteStreams() {
    holdsStreams = true;
  }

  /** Whether nothing can be in the folder, as far as the open attempt has reported. */
  boolean isUnused() {
    return unused;
  }

  /** A store that is not on demand is used from the start. */
  void openAttempt(boolean first, boolean onDemand) {
    unused = onDemand && (first || unused);
  }

  void noteReport(Report report) {
    unused &= report.checkpoints().folderUnused();
    sawLastReport = report.stage() == Report.Stage.FINISHED;
  }

  /** The driver runs, and could use the folder without the operator hearing of it. */
  void noteSilence() {
    unused = false;
  }

  /** A driver that left no last report may have used the folder after its latest one. */
  void closeAttempt() {
    unused &= sawLastReport;
  }
}

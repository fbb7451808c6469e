package dev.hearth.protocol;

import static java.util.Objects.requireNonNullElse;

import java.util.List;

/**
 * What this attempt did with checkpoints.
 *
 * @param verifiedExecutors how many executors have read back what the driver wrote
 * @param pruned checkpoints deleted because the job could no longer read them
 * @param bytes the size of the checkpoints written or restored, and not pruned
 * @param savedMillis how long the restored checkpoints had taken to compute
 * @param notRestored at most five, one for each line of code and reason
 * @param folderUnused whether the job has neither opened its store nor asked for its folder; an
 *     older runtime never says so
 */
public record CheckpointReport(
    int verifiedExecutors,
    int written,
    int restored,
    int pruned,
    long bytes,
    long savedMillis,
    List<NotRestored> notRestored,
    ResumeReport resume,
    boolean folderUnused) {

  public CheckpointReport {
    resume = requireNonNullElse(resume, ResumeReport.NONE);
  }

  /** With nothing taken from a journal. */
  public CheckpointReport(
      int verifiedExecutors,
      int written,
      int restored,
      int pruned,
      long bytes,
      long savedMillis,
      List<NotRestored> notRestored) {
    this(
        verifiedExecutors,
        written,
        restored,
        pruned,
        bytes,
        savedMillis,
        notRestored,
        ResumeReport.NONE,
        false);
  }

  public CheckpointReport with(ResumeReport journal, boolean unused) {
    return new CheckpointReport(
        verifiedExecutors,
        written,
        restored,
        pruned,
        bytes,
        savedMillis,
        notRestored,
        journal,
        unused);
  }

  public static final CheckpointReport NONE = new CheckpointReport(0, 0, 0, 0, 0, 0, List.of());

  /**
   * A checkpoint that was computed again, or that a later attempt would have to.
   *
   * @param reason a clause such as "its input files have changed"
   */
  public record NotRestored(String callSite, String reason) {

    public NotRestored {
      callSite = requireNonNullElse(callSite, "");
      reason = requireNonNullElse(reason, "");
    }
  }
}

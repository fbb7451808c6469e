package dev.hearth.runtime.spark.checkpoint;

import dev.hearth.protocol.Failure;
import dev.hearth.runtime.checkpoint.CheckpointCatalog;
import dev.hearth.runtime.checkpoint.OverwrittenInputs;
import dev.hearth.runtime.job.CallSites;
import dev.hearth.runtime.job.DriverDiagnostics;
import dev.hearth.runtime.job.JobFailure;
import dev.hearth.runtime.spark.QueryPlans;
import dev.hearth.runtime.spark.fingerprint.InputFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.InsertIntoHadoopFsRelationCommand;
import org.apache.spark.sql.execution.datasources.LogicalRelation;

/**
 * Keeps a resumed job from taking its own output, or the remains of it, for its input. The job gets
 * the checkpoints of that input, or it stops.
 */
record OverwriteGuard(CheckpointCatalog catalog, DriverDiagnostics diagnostics) {
  /** What a fingerprint counts as the files of a relation. */
  List<String> filesOf(HadoopFsRelation relation) {
    List<String> files = InputFiles.of(relation);
    return inputs()
        .map(inputs -> inputs.asFirstSeen(InputFiles.roots(relation), files))
        .orElse(files);
  }

  /** A query or a command is about to be planned, and so to run. */
  void planning(LogicalPlan query) {
    inputs().ifPresent(inputs -> check(query, inputs));
  }

  private void check(LogicalPlan query, OverwrittenInputs inputs) {
    for (LogicalPlan node : QueryPlans.nodes(query)) {
      if (node instanceof LogicalRelation table
          && table.relation() instanceof HadoopFsRelation files) {
        InputFiles.roots(files).forEach(root -> inputs.beforeRead(root).ifPresent(this::stop));
      }
    }
    if (query instanceof InsertIntoHadoopFsRelationCommand write
        && write.mode() == SaveMode.Overwrite
        && write.staticPartitions().isEmpty()
        && !write.dynamicPartitionOverwrite()) {
      String target = write.outputPath().toString();
      try {
        if (!inputs.beforeOverwrite(target)) {
          stop(target);
        }
      } catch (IOException e) {
        throw new UncheckedIOException("Cannot record that the job overwrites " + target, e);
      }
    }
  }

  private Optional<OverwrittenInputs> inputs() {
    try {
      return catalog.overwrittenInputs();
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read what earlier attempts have overwritten", e);
    }
  }

  /** The job could catch an exception, and carry on as if the folder had been empty. */
  private void stop(String target) {
    JobFailure failure =
        new JobFailure(
            Failure.Kind.EXCEPTION,
            "%s needs what %s held before an earlier attempt began to overwrite it, and no checkpoint can stand for that. Check that folder, and then run the job anew. To let it resume, read the folder only through checkpoint()"
                .formatted(CallSites.here(), target));
    diagnostics.abort(failure.failure());
    throw failure;
  }
}

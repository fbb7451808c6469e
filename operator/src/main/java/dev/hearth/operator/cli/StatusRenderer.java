package dev.hearth.operator.cli;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.api.CacheStatus;
import dev.hearth.api.CheckpointStatus;
import dev.hearth.api.MemoryStatus;
import dev.hearth.api.Phase;
import dev.hearth.api.ResumeStatus;
import dev.hearth.api.SparkJob;
import dev.hearth.api.SparkJobStatus;
import dev.hearth.api.StreamStatus;
import dev.hearth.operator.status.Phrases;
import io.fabric8.kubernetes.api.model.Quantity;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.text.WordUtils;

/** A job's status, for people. */
final class StatusRenderer {
  private static final int WIDTH = 84;
  private static final int BAR = 12;
  private static final String INDENT = " ".repeat(13);

  private final StringBuilder text = new StringBuilder();

  private StatusRenderer() {}

  static String of(SparkJob job) {
    SparkJobStatus status = job.getStatus();
    StatusRenderer renderer = new StatusRenderer();
    renderer.course(job.getMetadata().getName(), status);
    if (status.cache() != null && !status.cache().datasets().isEmpty()) {
      renderer.cache(status.cache());
    }
    if (!status.streams().isEmpty()) {
      renderer.streams(status.streams());
    }
    if (status.memory() != null) {
      renderer.memory("Driver", status.memory().driver());
      if (status.memory().executor() != null) {
        renderer.memory("Executors", status.memory().executor());
      }
    }
    if (status.checkpoints() != null) {
      renderer.checkpoints(status.checkpoints());
      if (status.checkpoints().resume() != null) {
        renderer.resume(status.checkpoints().resume());
      }
    }
    if (status.historyUrl() != null) {
      renderer.text.append(line("History", status.historyUrl()));
    }
    status.advice().forEach(advice -> renderer.text.append(line("Advice", advice)));
    return renderer.text.toString();
  }

  static String line(String label, String content) {
    return "%-13s%s\n".formatted(label, WordUtils.wrap(content, WIDTH, "\n" + INDENT, false));
  }

  private void course(String name, SparkJobStatus status) {
    text.append(name)
        .append(status.phase().finished() ? " " : " is ")
        .append(status.phase().word().toLowerCase(Locale.ROOT));
    if (status.startTime() != null && status.completionTime() != null) {
      text.append(" after ")
          .append(
              Phrases.time(
                  Duration.between(status.startTime(), status.completionTime()).toMillis()));
    }
    if (status.phase() == Phase.RUNNING && driverOnly(status)) {
      text.append(" in its driver alone");
    } else if (status.phase() == Phase.RUNNING) {
      text.append(" on ")
          .append(status.executors().running())
          .append(" of ")
          .append(Phrases.count(status.executors().wanted(), "executor"));
    }
    text.append(status.attempt() > 1 ? ", in attempt " + status.attempt() : "").append(".\n");
    if (status.reason() != null) {
      text.append(status.reason()).append(": ").append(status.message()).append('\n');
    }
    text.append('\n');
  }

  private void cache(CacheStatus cache) {
    Table table =
        new Table("DATASET", "LINE", "LEVEL", "CACHED", "MEMORY", "OFF-HEAP", "DISK", "RECOMPUTED");
    for (CacheStatus.Dataset dataset : cache.datasets()) {
      table.row(
          dataset.name(),
          dataset.callSite(),
          dataset.level(),
          bar(dataset.cachedPartitions(), dataset.partitions())
              + " "
              + dataset.cachedPartitions()
              + "/"
              + dataset.partitions(),
          size(dataset.memory()),
          size(dataset.offHeap()),
          size(dataset.disk()),
          dataset.recomputedPartitions() == 0
              ? "0"
              : dataset.recomputedPartitions() + " (" + dataset.recomputeTime() + ")");
    }
    text.append(table).append('\n');
    text.append(
        line(
            "Cache",
            "%s %s of %s; %s, %s cached"
                .formatted(
                    bar(cache.used(), cache.capacity()),
                    size(cache.used()),
                    cache.capacity(),
                    Phrases.count(cache.datasetCount(), "dataset"),
                    requireNonNullElse(cache.cached(), "nothing"))));
    for (CacheStatus.Dataset dataset : cache.datasets()) {
      CacheStatus.Pooled pool = dataset.pool();
      if (pool != null && (pool.hits() > 0 || pool.stored())) {
        String fate =
            pool.hits() > 0
                ? "read from the pool, saving " + pool.timeSaved()
                : "put into the pool";
        text.append(line("Pool", dataset.callSite() + ": " + fate));
      }
    }
  }

  private void streams(List<StreamStatus> streams) {
    Table table =
        new Table("QUERY", "BATCH", "ROWS/S IN", "ROWS/S DONE", "STATE", "LAG", "WATERMARK");
    for (StreamStatus stream : streams) {
      table.row(
          Stream.of(
                  stream.name() + (stream.active() ? "" : " (ended)"),
                  stream.batch(),
                  stream.inputRowsPerSecond(),
                  stream.processedRowsPerSecond(),
                  stream.stateSize() == null ? null : size(stream.stateSize()),
                  stream.lag(),
                  stream.watermark())
              .map(cell -> Objects.toString(cell, "-"))
              .toArray());
    }
    text.append(table).append('\n');
  }

  private void memory(String who, MemoryStatus.Split split) {
    String peak = requireNonNullElse(split.peakHeap(), "0");
    text.append(
        line(
            who,
            "%s heap %s of %s; pod %s%s%s"
                .formatted(
                    bar(peak, split.heap()),
                    peak,
                    split.heap(),
                    split.pod(),
                    split.offHeap() == null ? "" : ", off-heap " + split.offHeap(),
                    split.python() == null ? "" : ", Python " + split.python())));
  }

  private void checkpoints(CheckpointStatus checkpoints) {
    int all = checkpoints.written() + checkpoints.restored();
    if (all == 0 && checkpoints.state() == CheckpointStatus.State.DELETED) {
      return;
    }
    String restored =
        checkpoints.restored() == 0
            ? ""
            : "%s %d restored (saving %s), "
                .formatted(
                    bar(checkpoints.restored(), all),
                    checkpoints.restored(),
                    checkpoints.timeSaved());
    String fate =
        switch (checkpoints.state()) {
          case DELETED -> "deleted";
          case DELETING -> "being deleted";
          case LEFT_BEHIND -> String.valueOf(checkpoints.message());
          case KEPT -> "kept in " + checkpoints.location();
          case IN_USE -> "in " + checkpoints.location();
        };
    text.append(
        line(
            "Checkpoints",
            "%s%d written, %s; %s"
                .formatted(restored, checkpoints.written(), size(checkpoints.size()), fate)));
    checkpoints.notRestored().forEach(why -> text.append(line("Not restored", why)));
  }

  private void resume(ResumeStatus resume) {
    if (resume.skippedWrites() + resume.replayedActions() + resume.restoredCaches() > 0) {
      text.append(
          line(
              "Resumed",
              "%s skipped, %s replayed, %s restored%s"
                  .formatted(
                      Phrases.count(resume.skippedWrites(), "write"),
                      Phrases.count(resume.replayedActions(), "action"),
                      Phrases.count(resume.restoredCaches(), "cache"),
                      resume.timeSaved() == null ? "" : "; saving " + resume.timeSaved())));
    }
    resume.skipped().forEach(write -> text.append(line("Skipped", write)));
    resume.redone().forEach(why -> text.append(line("Redone", why)));
  }

  /** Status holds Kubernetes quantities, in which a few bytes are a bare number. */
  private static String size(String quantity) {
    return quantity.matches("[1-9][0-9]{0,4}")
        ? Phrases.count(Long.parseLong(quantity), "byte")
        : quantity;
  }

  private static String bar(String part, String whole) {
    return bar(
        new Quantity(part).getNumericalAmount().longValue(),
        new Quantity(whole).getNumericalAmount().longValue());
  }

  /** Full only when all is there, and empty only when nothing is. */
  private static String bar(long part, long whole) {
    int filled = part == 0 ? 0 : part >= whole ? BAR : (int) Math.max(1, BAR * part / whole);
    return "█".repeat(filled) + "░".repeat(BAR - filled);
  }

  static boolean driverOnly(SparkJobStatus status) {
    return status.memory() != null && status.memory().executor() == null;
  }
}

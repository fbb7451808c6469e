package dev.hearth.operator.cli;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.api.CacheStatus;
import dev.hearth.api.CheckpointStatus;
import dev.hearth.api.MemoryStatus;
import dev.hearth.api.SparkJob;
import dev.hearth.api.SparkJobStatus;
import dev.hearth.operator.advice.Words;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import org.apache.commons.text.WordUtils;
import org.jspecify.annotations.Nullable;

/** A finished job, for people. */
final class Summary {
  private static final int WIDTH = 84;
  private static final String INDENT = " ".repeat(13);

  private final StringBuilder text = new StringBuilder();

  private Summary() {}

  static String of(SparkJob job, Path workDir) {
    SparkJobStatus status = job.getStatus();
    Summary summary = new Summary();
    summary.outcome(job.getMetadata().getName(), status);
    if (status.cache() != null && !status.cache().datasets().isEmpty()) {
      summary.cache(status.cache());
    }
    if (status.memory() != null) {
      summary.memory("Driver", status.memory().driver());
      summary.memory("Executors", status.memory().executor());
    }
    if (status.checkpoints() != null) {
      summary.checkpoints(status.checkpoints());
    }
    status.advice().forEach(advice -> summary.line("Advice", advice));
    summary.line("Logs", workDir.resolve("logs").toString());
    return summary.text.toString();
  }

  private void outcome(String name, SparkJobStatus status) {
    text.append('\n')
        .append(name)
        .append(' ')
        .append(status.phase().word().toLowerCase(Locale.ROOT));
    if (status.startTime() != null && status.completionTime() != null) {
      text.append(" after ")
          .append(
              Words.time(Duration.between(status.startTime(), status.completionTime()).toMillis()));
    }
    text.append(status.attempt() > 1 ? ", in attempt " + status.attempt() : "").append(".\n");
    if (status.reason() != null) {
      text.append(status.reason()).append(": ").append(status.message()).append('\n');
    }
    text.append('\n');
  }

  private void cache(CacheStatus cache) {
    Table table =
        new Table(
            "DATASET",
            "LINE",
            "LEVEL",
            "CACHED",
            "MEMORY",
            "OFF-HEAP",
            "DISK",
            "READS",
            "RECOMPUTED");
    for (CacheStatus.Dataset dataset : cache.datasets()) {
      table.row(
          dataset.name(),
          dataset.callSite(),
          dataset.level(),
          dataset.cachedPartitions() + "/" + dataset.partitions(),
          dataset.memory(),
          dataset.offHeap(),
          dataset.disk(),
          dataset.reads(),
          dataset.recomputedPartitions() == 0
              ? "0"
              : dataset.recomputedPartitions() + " (" + dataset.recomputeTime() + ")");
    }
    text.append(table).append('\n');
    line(
        "Cache",
        "%s, %s cached; at most %s of %s in use"
            .formatted(
                Words.count(cache.datasetCount(), "dataset"),
                requireNonNullElse(cache.cached(), "nothing"),
                cache.used(),
                cache.capacity()));
  }

  private void memory(String who, MemoryStatus.Split split) {
    line(
        who,
        "%s: heap %s%s%s%s, overhead %s"
            .formatted(
                split.pod(),
                split.heap(),
                peak(split.peakHeap()),
                split.offHeap() == null
                    ? ""
                    : ", off-heap " + split.offHeap() + peak(split.peakOffHeap()),
                split.python() == null ? "" : ", Python " + split.python(),
                split.overhead()));
  }

  private static String peak(@Nullable String size) {
    return size == null ? "" : " (peak " + size + ")";
  }

  private void checkpoints(CheckpointStatus checkpoints) {
    if (checkpoints.written() + checkpoints.restored() == 0
        && checkpoints.state() == CheckpointStatus.State.DELETED) {
      return;
    }
    String restored =
        checkpoints.restored() == 0
            ? ""
            : ", %d restored (saving %s)"
                .formatted(checkpoints.restored(), checkpoints.timeSaved());
    String fate =
        switch (checkpoints.state()) {
          case DELETED -> "deleted";
          case LEFT_BEHIND -> String.valueOf(checkpoints.message());
          default -> "kept in " + checkpoints.location();
        };
    line(
        "Checkpoints",
        "%d written%s, %s; %s"
            .formatted(checkpoints.written(), restored, checkpoints.size(), fate));
    checkpoints.notRestored().forEach(why -> line("Not restored", why));
  }

  private void line(String label, String content) {
    text.append("%-13s".formatted(label))
        .append(WordUtils.wrap(content, WIDTH, "\n" + INDENT, false))
        .append('\n');
  }
}

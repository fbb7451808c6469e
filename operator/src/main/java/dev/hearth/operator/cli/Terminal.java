package dev.hearth.operator.cli;

import dev.hearth.api.SparkJobStatus;
import dev.hearth.operator.lifecycle.JobEvent;
import dev.hearth.operator.local.RunListener;
import dev.hearth.operator.status.Phrases;
import java.io.PrintStream;
import java.util.concurrent.TimeUnit;

/** Shows a run as it goes. On a terminal, one line at the bottom is kept up to date. */
final class Terminal implements RunListener {
  private static final long QUIET_NANOS = TimeUnit.SECONDS.toNanos(10);

  private final PrintStream jobOutput;
  private final PrintStream messages;
  private final boolean live;
  private final long started = System.nanoTime();
  private long printedAt = started;
  private String printed = "";
  private boolean lineShown;

  Terminal(PrintStream jobOutput, PrintStream messages, boolean live) {
    this.jobOutput = jobOutput;
    this.messages = messages;
    this.live = live;
  }

  @Override
  public void output(byte[] lines) {
    clear();
    jobOutput.writeBytes(lines);
    jobOutput.flush();
  }

  @Override
  public void event(JobEvent event) {
    clear();
    messages.println(
        "hearth: " + (event.warning() ? event.reason().word() + ": " : "") + event.message());
  }

  @Override
  public void progress(SparkJobStatus status) {
    if (status.phase().finished()) {
      clear();
      return;
    }
    String line = line(status);
    long now = System.nanoTime();
    if (live) {
      messages.print(
          "\r" + line + ", " + TimeUnit.NANOSECONDS.toSeconds(now - started) + "s\033[K");
      messages.flush();
      lineShown = true;
    } else if (!line.equals(printed) && now - printedAt >= QUIET_NANOS) {
      messages.println("hearth: " + line);
      printed = line;
      printedAt = now;
    }
  }

  void clear() {
    if (lineShown) {
      messages.print("\r\033[K");
      messages.flush();
      lineShown = false;
    }
  }

  private static String line(SparkJobStatus status) {
    StringBuilder line = new StringBuilder(status.phase().word());
    line.append(
        StatusRenderer.driverOnly(status)
            ? ": driver only"
            : ": %d/%d executors"
                .formatted(status.executors().running(), status.executors().wanted()));
    if (status.cache() != null && status.cache().cached() != null) {
      line.append(", ").append(status.cache().cached()).append(" cached");
    }
    if (status.checkpoints() != null && status.checkpoints().written() > 0) {
      line.append(", ").append(Phrases.count(status.checkpoints().written(), "checkpoint"));
    }
    return line.toString();
  }
}

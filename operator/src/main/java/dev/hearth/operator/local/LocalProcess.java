package dev.hearth.operator.local;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hearth.operator.lifecycle.JobProcess;
import dev.hearth.protocol.TerminationMessage;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One JVM of a job. */
final class LocalProcess {

  private static final int TAIL_BYTES = 2048;

  /** What the JDK reports for a process that SIGHUP, SIGINT, SIGKILL or SIGTERM ended. */
  private static final Set<Integer> SIGNALLED = Set.of(129, 130, 137, 143);

  private final String name;
  private final Process process;
  private final Path log;
  private final Path terminationLog;
  private JobProcess.@Nullable Ended end;
  private boolean stopping;

  LocalProcess(String name, Process process, Path log, Path terminationLog) {
    this.name = name;
    this.process = process;
    this.log = log;
    this.terminationLog = terminationLog;
  }

  long pid() {
    return process.pid();
  }

  String name() {
    return name;
  }

  JobProcess.State state() throws IOException {
    if (process.isAlive()) {
      return stopping
          ? new JobProcess.Leaving(JobProcess.Cause.REMOVED, "")
          : new JobProcess.Running();
    }
    if (end == null) {
      int code = process.exitValue();
      String words = tail(terminationLog, TerminationMessage.MAX_LENGTH);
      end =
          new JobProcess.Ended(
              SIGNALLED.contains(code) ? JobProcess.Cause.REMOVED : JobProcess.Cause.EXITED,
              code,
              words.isEmpty() && code != 0 ? tail(log, TAIL_BYTES) : words);
    }
    return end;
  }

  /** Asks it to end, and kills it if it does not. */
  void stop(Duration grace) {
    if (grace.isZero()) {
      kill();
    } else if (!stopping) {
      process.destroy();
      CompletableFuture.delayedExecutor(grace.toMillis(), TimeUnit.MILLISECONDS)
          .execute(this::kill);
    }
    stopping = true;
  }

  void kill() {
    process.destroyForcibly();
  }

  void await() throws InterruptedException {
    process.waitFor();
  }

  private static String tail(Path file, int bytes) throws IOException {
    if (!Files.exists(file)) {
      return "";
    }
    try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
      byte[] last = new byte[(int) Math.min(bytes, in.length())];
      in.seek(in.length() - last.length);
      in.readFully(last);
      return new String(last, UTF_8);
    }
  }
}

package dev.hearth.e2e.cluster;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A program and its arguments, run with no shell. Immutable. */
public final class Command {
  private static final Duration DEFAULT_TIMEOUT = Duration.ofMinutes(15);

  private final List<String> words;
  private final String stdin;
  private final Duration timeout;

  public record Result(int exit, String out, String err) {
    /** Returns standard output, or throws with all that the program said if it failed. */
    public String orThrow() {
      if (exit != 0) {
        throw new IllegalStateException("Exit code %d: %s%s".formatted(exit, err, out).strip());
      }
      return out;
    }
  }

  private Command(List<String> words, String stdin, Duration timeout) {
    this.words = words;
    this.stdin = stdin;
    this.timeout = timeout;
  }

  public static Command of(String... words) {
    return new Command(List.of(words), "", DEFAULT_TIMEOUT);
  }

  /** Appends arguments. */
  public Command with(String... args) {
    return new Command(Stream.concat(words.stream(), Stream.of(args)).toList(), stdin, timeout);
  }

  public Command stdin(String text) {
    return new Command(words, text, timeout);
  }

  public Command timeout(Duration limit) {
    return new Command(words, stdin, limit);
  }

  /** Throws only if the program cannot start or outlasts its timeout. */
  public Result run() {
    try (ChildProcess child = start()) {
      if (!child.process().waitFor(timeout.toMillis(), TimeUnit.MILLISECONDS)) {
        throw new IllegalStateException(
            "%s did not end within %d s: %s%s"
                .formatted(this, timeout.toSeconds(), child.err(), child.out()));
      }
      return new Result(child.process().exitValue(), child.out(), child.err());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("Interrupted while running " + this, e);
    }
  }

  ChildProcess start() {
    try {
      return ChildProcess.start(words, stdin);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot start " + this, e);
    }
  }

  @Override
  public String toString() {
    return String.join(" ", words);
  }
}

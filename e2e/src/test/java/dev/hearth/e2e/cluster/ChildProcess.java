package dev.hearth.e2e.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A process whose streams are files: unlike a pipe, a file never fills up and blocks it. */
record ChildProcess(Process process, Path folder) implements AutoCloseable {

  static ChildProcess start(List<String> words, String stdin) throws IOException {
    Path folder = Files.createTempDirectory("hearth-command");
    try {
      Process process =
          new ProcessBuilder(words)
              .redirectInput(Files.writeString(folder.resolve("in"), stdin).toFile())
              .redirectOutput(folder.resolve("out").toFile())
              .redirectError(folder.resolve("err").toFile())
              .start();
      return new ChildProcess(process, folder);
    } catch (IOException e) {
      delete(folder);
      throw e;
    }
  }

  String out() {
    return read("out");
  }

  String err() {
    return read("err");
  }

  /** Kills the process and its descendants, if it still runs. */
  @Override
  public void close() {
    if (process.isAlive()) {
      List<ProcessHandle> descendants = process.descendants().toList();
      process.destroyForcibly().onExit().join();
      descendants.forEach(ProcessHandle::destroyForcibly);
    }
    delete(folder);
  }

  private String read(String stream) {
    try {
      // Files.readString would throw on a log that is not valid UTF-8.
      return new String(Files.readAllBytes(folder.resolve(stream)), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void delete(Path folder) {
    try {
      for (String stream : List.of("in", "out", "err")) {
        Files.deleteIfExists(folder.resolve(stream));
      }
      Files.deleteIfExists(folder);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

package dev.hearth.operator.local;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;

/** Follows a log as it grows. */
final class LogTail {
  private static final int CHUNK = 1 << 20;

  private final Path file;
  private long position;

  LogTail(Path file) {
    this.file = file;
  }

  /**
   * Hands on what is new.
   *
   * @param toTheEnd whether to include a last line that has no end yet
   */
  void drain(Consumer<byte[]> output, boolean toTheEnd) throws IOException {
    try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
      for (long end = in.length(); position < end; ) {
        byte[] chunk = new byte[(int) Math.min(CHUNK, end - position)];
        in.seek(position);
        in.readFully(chunk);
        int length = chunk.length;
        while (!toTheEnd && chunk.length < CHUNK && length > 0 && chunk[length - 1] != '\n') {
          length--;
        }
        if (length == 0) {
          return;
        }
        output.accept(Arrays.copyOf(chunk, length));
        position += length;
      }
    }
  }
}

package dev.hearth.runtime.spark.checkpoint;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.concurrent.Callable;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.unsafe.Platform;

/** Reads rows without copying each. A buffer is never reused, so a row may be kept. */
final class RowReader implements Callable<Object> {
  private static final int BUFFER = 64 * 1024;

  private final InputStream in;
  private final int fields;
  private ByteBuffer buffer = ByteBuffer.allocate(0);

  RowReader(InputStream in, int fields) {
    this.in = in;
    this.fields = fields;
  }

  @Override
  public UnsafeRow call() throws IOException {
    require(Integer.BYTES);
    int length = buffer.getInt();
    require(length);
    UnsafeRow row = new UnsafeRow(fields);
    row.pointTo(buffer.array(), (long) Platform.BYTE_ARRAY_OFFSET + buffer.position(), length);
    buffer.position(buffer.position() + length);
    return row;
  }

  private void require(int bytes) throws IOException {
    if (buffer.remaining() < bytes) {
      ByteBuffer next = ByteBuffer.allocate(Math.max(BUFFER, bytes)).put(buffer);
      int read = in.readNBytes(next.array(), next.position(), next.remaining());
      buffer = next.position(next.position() + read).flip();
      if (buffer.remaining() < bytes) {
        throw new EOFException();
      }
    }
  }
}

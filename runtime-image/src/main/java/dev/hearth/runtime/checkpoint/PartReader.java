package dev.hearth.runtime.checkpoint;

import dev.hearth.protocol.Failure;
import dev.hearth.runtime.job.JobFailure;
import dev.hearth.runtime.store.Folder;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.Checksum;
import net.jpountz.lz4.LZ4BlockInputStream;
import net.jpountz.lz4.LZ4Factory;
import net.jpountz.xxhash.XXHashFactory;
import org.jspecify.annotations.Nullable;

/** Reads a part. Each block is checked before a byte of it is handed out. */
public final class PartReader implements Closeable {
  private final CheckpointManifest.Part part;
  private final String location;
  private final Watched store;
  private final CheckedInputStream file;
  private final Watched content;

  public PartReader(Folder folder, String id, CheckpointManifest.Part part) throws IOException {
    String name = CheckpointManifest.partsFolder(id) + "/" + part.name();
    this.part = part;
    this.location = folder.locationOf(name);
    try {
      store = new Watched(folder.open(name, part.length()));
    } catch (FileNotFoundException e) {
      throw damaged(location, "is missing", e);
    }
    file = new CheckedInputStream(store, new CRC32C());
    content = new Watched(blocks(file, blockChecksum(id, part.name())));
  }

  /** In today's lz4-java only the "safe" decompressor is native, and only the builder takes it. */
  private static InputStream blocks(InputStream file, Checksum checksum) {
    InputStream buffered = new BufferedInputStream(file, 64 * 1024);
    LZ4Factory lz4 = LZ4Factory.fastestInstance();
    try {
      return LZ4BlockInputStream.newBuilder()
          .withDecompressor(lz4.safeDecompressor())
          .withChecksum(checksum)
          .build(buffered);
    } catch (NoSuchMethodError olderSpark) {
      return new LZ4BlockInputStream(buffered, lz4.fastDecompressor(), checksum);
    }
  }

  /** Seeded with the part's name, so that the blocks of another part do not pass for this one's. */
  static Checksum blockChecksum(String id, String name) {
    return XXHashFactory.fastestInstance()
        .newStreamingHash32((id + "/" + name).hashCode())
        .asChecksum();
  }

  public InputStream content() {
    return content;
  }

  /** Checks the file as a whole, once its last record has been read. */
  public void verifyEnd() throws IOException {
    content.transferTo(OutputStream.nullOutputStream());
    file.transferTo(OutputStream.nullOutputStream());
    if (file.getChecksum().getValue() != part.checksum()) {
      throw damaged(location, "does not have its manifest's checksum", null);
    }
  }

  /**
   * Tells damage, which no retry mends, from a store that is in trouble for now and from a record
   * that the serializer cannot read. Serializers wrap and rename what their streams throw.
   */
  public RuntimeException explain(Exception problem) {
    if (store.problem instanceof FileNotFoundException) {
      return damaged(location, "is missing", problem);
    }
    if (store.problem != null && !(store.problem instanceof EOFException)) {
      return new UncheckedIOException("Cannot read the checkpoint part " + location, store.problem);
    }
    if (content.problem != null || problem instanceof EOFException) {
      return damaged(location, "is short or corrupt", problem);
    }
    return problem instanceof RuntimeException unchecked
        ? unchecked
        : new IllegalStateException("Cannot read a record of " + location, problem);
  }

  public JobFailure damaged(String how, Exception cause) {
    return damaged(location, how, cause);
  }

  private static JobFailure damaged(String location, String how, @Nullable Exception cause) {
    return new JobFailure(
        Failure.Kind.CHECKPOINT_DAMAGED,
        "The checkpoint part " + location + " " + how,
        location,
        cause);
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  /** Remembers what the stream under it threw. Skipping goes through {@code read} too. */
  private static final class Watched extends InputStream {
    private final InputStream in;
    private @Nullable IOException problem;

    Watched(InputStream in) {
      this.in = in;
    }

    @Override
    public int available() throws IOException {
      return in.available();
    }

    @Override
    public void close() throws IOException {
      in.close();
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
      try {
        return in.read(target, offset, length);
      } catch (IOException e) {
        problem = e;
        throw e;
      }
    }
  }
}

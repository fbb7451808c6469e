package dev.hearth.runtime.checkpoint;

import dev.hearth.runtime.store.Folder;
import java.io.IOException;
import java.io.OutputStream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;
import net.jpountz.lz4.LZ4BlockOutputStream;
import net.jpountz.lz4.LZ4Factory;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.StreamCapabilities;

/** Streams one partition into one file, a compressed and checksummed block at a time. */
public final class PartWriter {
  private static final int BLOCK_BYTES = 128 * 1024;

  /** Writes a partition's records, and says how many there were. */
  public interface Content {
    long writeTo(OutputStream out) throws IOException;
  }

  private PartWriter() {}

  public static CheckpointManifest.Part write(
      Folder folder, String id, int partition, long attempt, Content content) throws IOException {
    String name = CheckpointManifest.partName(partition, attempt);
    FSDataOutputStream file = folder.create(CheckpointManifest.partsFolder(id) + "/" + name);
    boolean whole = false;
    try {
      CheckedOutputStream checked = new CheckedOutputStream(file, new CRC32C());
      LZ4BlockOutputStream blocks =
          new LZ4BlockOutputStream(
              checked,
              BLOCK_BYTES,
              LZ4Factory.fastestInstance().fastCompressor(),
              PartReader.blockChecksum(id, name),
              false);
      Counted raw = new Counted(blocks);
      long records = content.writeTo(raw);
      blocks.finish();
      long length = file.getPos();
      file.close();
      whole = true;
      return new CheckpointManifest.Part(
          partition, attempt, length, checked.getChecksum().getValue(), records, raw.bytes);
    } finally {
      if (!whole) {
        giveUp(file);
      }
    }
  }

  private static void giveUp(FSDataOutputStream file) {
    try {
      if (file.hasCapability(StreamCapabilities.ABORTABLE_STREAM)) {
        file.abort();
      } else {
        file.close();
      }
    } catch (IOException e) {
      // The first failure is the one to report, and no manifest will name this file.
    }
  }

  /** Counts bytes, and keeps a serializer from closing or flushing what lies under it. */
  private static final class Counted extends OutputStream {
    private final OutputStream out;
    private long bytes;

    Counted(OutputStream out) {
      this.out = out;
    }

    @Override
    public void write(int value) throws IOException {
      out.write(value);
      bytes++;
    }

    @Override
    public void write(byte[] source, int offset, int length) throws IOException {
      out.write(source, offset, length);
      bytes += length;
    }
  }
}

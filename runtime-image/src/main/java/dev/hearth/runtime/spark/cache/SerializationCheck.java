package dev.hearth.runtime.spark.cache;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.api.plugin.PluginContext;
import org.apache.spark.serializer.DeserializationStream;
import org.apache.spark.serializer.SerializationStream;
import org.apache.spark.serializer.SerializerInstance;
import org.apache.spark.sql.columnar.CachedBatch;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/**
 * On an executor, keeps a policy's level from serializing records that do not survive it. The first
 * record of each partition is tried, and a later one that fails is mended in the task's next
 * attempt.
 */
final class SerializationCheck {
  /** One record can be a whole partition, as in GraphX. */
  private static final int MAX_BYTES = 256 << 10;

  private final PluginContext driver;

  /**
   * Asks which level to use in place of the task's.
   *
   * @param failed whether a record has just failed; otherwise the task is being tried again
   */
  record Question(int rdd, boolean failed) implements Serializable {}

  /** The driver's answer; {@code level} is null when the task's level stands. */
  record Answer(@Nullable StorageLevel level) implements Serializable {}

  private static final class LimitedBuffer extends ByteArrayOutputStream {
    boolean full;

    @Override
    public synchronized void write(byte[] bytes, int offset, int length) {
      full |= count + (long) length > MAX_BYTES;
      if (full) {
        throw new IllegalStateException("Enough of this record has been tried");
      }
      super.write(bytes, offset, length);
    }
  }

  SerializationCheck(PluginContext driver) {
    this.driver = driver;
  }

  void place(BlockPut put) {
    if (!StorageLevels.serializes(put.level())) {
      return;
    }
    TimedIterator records = put.start();
    // Only one record is held, because the next may be the same object with other contents.
    List<@Nullable Object> first = new ArrayList<>();
    if (records.hasNext()) {
      first.add(records.next());
    }
    boolean failed = !first.isEmpty() && !survives(first.get(0), put);
    put.resumeWith(first, records);
    StorageLevel instead =
        failed || TaskContext.get().attemptNumber() > 0 ? ask(put, failed) : null;
    put.storeAt(
        instead == null ? put.level() : instead,
        outcome -> {
          if (outcome == BlockPut.Outcome.UNSERIALIZABLE) {
            ask(put, true);
          }
        });
  }

  private @Nullable StorageLevel ask(BlockPut put, boolean failed) {
    try {
      return ((Answer) driver.ask(new Question(put.block.rddId(), failed))).level();
    } catch (Exception unreachable) {
      return null;
    }
  }

  private static boolean survives(@Nullable Object record, BlockPut put) {
    if (record instanceof byte[] || record instanceof String || record instanceof CachedBatch) {
      return true;
    }
    LimitedBuffer bytes = new LimitedBuffer();
    try {
      SerializerInstance serializer =
          SparkEnv.get().serializerManager().getSerializer(put.type, true).newInstance();
      try (SerializationStream out = serializer.serializeStream(bytes)) {
        out.writeObject(record, put.type);
      }
      try (DeserializationStream in =
          serializer.deserializeStream(new ByteArrayInputStream(bytes.toByteArray()))) {
        return !TransientFields.lost(record, in.readObject(put.type));
      }
    } catch (Exception | StackOverflowError e) {
      return bytes.full;
    }
  }
}

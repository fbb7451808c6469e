package dev.hearth.runtime.spark.cache;

import dev.hearth.runtime.cache.PartitionMeasurement;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import org.apache.spark.SparkEnv;
import org.apache.spark.memory.MemoryMode;
import org.apache.spark.serializer.DeserializationStream;
import org.apache.spark.serializer.SerializationStream;
import org.apache.spark.serializer.SerializerInstance;
import org.apache.spark.storage.memory.MemoryStore;

/** Measures a partition from the records that Spark is about to store, computing none twice. */
final class PartitionSampler {
  private static final int SAMPLE_RECORDS = 4_000;
  private static final int SAMPLE_BYTES = 128 << 10;
  private static final int READ_ROUNDS = 4;

  private PartitionSampler() {}

  /** Holds records until they end or pass {@code share}, and leaves them to {@code put}. */
  static PartitionMeasurement measure(BlockPut put, long share) {
    MemoryStore store = SparkEnv.get().blockManager().memoryStore();
    TimedIterator source = put.start();
    HeldRecords held = new HeldRecords();
    long reserved = 0;
    boolean room = true;
    try {
      while (room && source.hasNext()) {
        held.add(source.next());
        long size = held.bytes();
        if (size > reserved) {
          long more = size + size / 8 - reserved;
          room = store.reserveUnrollMemoryForThisTask(put.block, more, MemoryMode.ON_HEAP);
          reserved += room ? more : 0;
        }
        room &= size <= share;
      }
    } finally {
      store.releaseUnrollMemoryForThisTask(MemoryMode.ON_HEAP, reserved);
    }

    int count = Math.max(1, held.records.size());
    PartitionMeasurement measured =
        roundTrip(put, held, room, held.bytes() / (double) count, source.nanos() / (double) count);
    put.resumeWith(held.records, source);
    return measured;
  }

  private static PartitionMeasurement roundTrip(
      BlockPut put, HeldRecords held, boolean fits, double objectBytes, double computeNanos) {
    try {
      SerializerInstance serializer =
          SparkEnv.get().serializerManager().getSerializer(put.type, true).newInstance();
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      int sampled = 0;
      try (SerializationStream out = serializer.serializeStream(bytes)) {
        while (sampled < Math.min(held.records.size(), SAMPLE_RECORDS)
            && bytes.size() < SAMPLE_BYTES) {
          out.writeObject(held.records.get(sampled++), put.type);
        }
      }
      // The first rounds run before the JIT has seen this code.
      long quickest = Long.MAX_VALUE;
      for (int round = 0; round < READ_ROUNDS; round++) {
        try (DeserializationStream in =
            serializer.deserializeStream(new ByteArrayInputStream(bytes.toByteArray()))) {
          long start = System.nanoTime();
          for (int i = 0; i < sampled; i++) {
            Object copy = in.readObject(put.type);
            if (round == 0 && i == 0 && TransientFields.lost(held.records.get(0), copy)) {
              return new PartitionMeasurement(fits, false, false, objectBytes, 0, computeNanos, 0);
            }
          }
          quickest = Math.min(quickest, System.nanoTime() - start);
        }
      }
      double per = Math.max(1, sampled);
      return new PartitionMeasurement(
          fits, false, true, objectBytes, bytes.size() / per, computeNanos, quickest / per);
    } catch (Exception | StackOverflowError unserializable) {
      return new PartitionMeasurement(fits, false, false, objectBytes, 0, computeNanos, 0);
    }
  }
}

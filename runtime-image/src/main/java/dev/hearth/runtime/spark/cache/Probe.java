package dev.hearth.runtime.spark.cache;

import dev.hearth.runtime.cache.Measurement;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.stream.IntStream;
import org.apache.spark.SparkEnv;
import org.apache.spark.memory.MemoryMode;
import org.apache.spark.serializer.DeserializationStream;
import org.apache.spark.serializer.SerializationStream;
import org.apache.spark.serializer.SerializerInstance;
import org.apache.spark.storage.memory.MemoryStore;
import org.apache.spark.util.collection.SizeTrackingVector;
import org.jspecify.annotations.Nullable;
import scala.jdk.javaapi.CollectionConverters;
import scala.reflect.ClassTag;

/** Measures a partition from the records that Spark is about to store, computing none twice. */
final class Probe {
  private static final int SAMPLE_RECORDS = 4_000;
  private static final int SAMPLE_BYTES = 2 << 20;
  private static final int READ_ROUNDS = 4;

  private Probe() {}

  /** Holds records until they end or pass {@code share}, and leaves them to {@code put}. */
  static Measurement measure(Put put, long share) {
    MemoryStore store = SparkEnv.get().blockManager().memoryStore();
    TimedIterator source = put.start();
    SizeTrackingVector<Object> held = new SizeTrackingVector<>(ClassTag.AnyRef());
    long reserved = 0;
    boolean room = true;
    try {
      while (room && source.hasNext()) {
        held.$plus$eq(source.next());
        long size = held.estimateSize();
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

    int count = Math.max(1, held.length());
    Measurement measured =
        roundTrip(
            put, held, room, held.estimateSize() / (double) count, source.nanos() / (double) count);
    Object[] records = (Object[]) held.array();
    put.resumeWith(
        CollectionConverters.asScala(
                IntStream.range(0, held.length()).mapToObj(i -> take(records, i)).iterator())
            .concat(() -> source));
    return measured;
  }

  /** Lets each record go as it is stored, so that the partition is not in memory twice. */
  private static Object take(@Nullable Object[] records, int index) {
    Object record = records[index];
    records[index] = null;
    return record;
  }

  private static Measurement roundTrip(
      Put put,
      SizeTrackingVector<Object> held,
      boolean fits,
      double objectBytes,
      double computeNanos) {
    try {
      SerializerInstance serializer =
          SparkEnv.get().serializerManager().getSerializer(put.type, true).newInstance();
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      int sampled = 0;
      try (SerializationStream out = serializer.serializeStream(bytes)) {
        while (sampled < Math.min(held.length(), SAMPLE_RECORDS) && bytes.size() < SAMPLE_BYTES) {
          out.writeObject(held.apply(sampled++), put.type);
        }
      }
      // The first rounds run before the JIT has seen this code.
      long quickest = Long.MAX_VALUE;
      for (int round = 0; round < READ_ROUNDS; round++) {
        try (DeserializationStream in =
            serializer.deserializeStream(new ByteArrayInputStream(bytes.toByteArray()))) {
          long start = System.nanoTime();
          for (int i = 0; i < sampled; i++) {
            in.readObject(put.type);
          }
          quickest = Math.min(quickest, System.nanoTime() - start);
        }
      }
      double per = Math.max(1, sampled);
      return new Measurement(
          fits, false, true, objectBytes, bytes.size() / per, computeNanos, quickest / per);
    } catch (Exception | StackOverflowError unserializable) {
      return new Measurement(fits, false, false, objectBytes, 0, computeNanos, 0);
    }
  }
}

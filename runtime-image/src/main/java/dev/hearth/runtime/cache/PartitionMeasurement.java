package dev.hearth.runtime.cache;

import dev.hearth.protocol.Level;
import java.io.Serializable;

/**
 * What one partition showed of its dataset, and the level that AUTO makes of it.
 *
 * @param fitsAsObjects whether the partition stayed within its share of the free storage memory
 * @param fitsSerialized the same in serialized form; false until that is known
 * @param serializable whether a sample survived a round trip through Spark's serializer
 * @param objectBytes for each record, like the three that follow
 */
public record PartitionMeasurement(
    boolean fitsAsObjects,
    boolean fitsSerialized,
    boolean serializable,
    double objectBytes,
    double serializedBytes,
    double computeNanos,
    double deserializeNanos)
    implements Serializable {

  /** 200 MB a second: a modest network disk, so that a doubtful case stays off it. */
  private static final double DISK_NANOS_PER_BYTE = 5;

  /** A Dataset's column batches, for one, are as small as they will get. */
  private static final double WORTH_SERIALIZING = 0.8;

  public Level level() {
    if (fitsAsObjects || !serializable) {
      return Level.MEMORY_ONLY;
    }
    boolean shrinks = serializedBytes < WORTH_SERIALIZING * objectBytes;
    if (shrinks && fitsSerialized) {
      return Level.MEMORY_ONLY_SER;
    }
    if (deserializeNanos + serializedBytes * DISK_NANOS_PER_BYTE < computeNanos) {
      return shrinks ? Level.MEMORY_AND_DISK_SER : Level.MEMORY_AND_DISK;
    }
    return shrinks && deserializeNanos < computeNanos ? Level.MEMORY_ONLY_SER : Level.MEMORY_ONLY;
  }

  /** The same records, now known to fit, or not to fit, in each form. */
  public PartitionMeasurement fitting(boolean asObjects, boolean serialized) {
    return new PartitionMeasurement(
        asObjects,
        serialized,
        serializable,
        objectBytes,
        serializedBytes,
        computeNanos,
        deserializeNanos);
  }
}

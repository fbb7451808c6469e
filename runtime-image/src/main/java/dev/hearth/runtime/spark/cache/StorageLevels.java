package dev.hearth.runtime.spark.cache;

import dev.hearth.protocol.Level;
import java.util.Arrays;
import org.apache.spark.storage.StorageLevel;

/** Names Spark's storage levels, and derives one from another. */
final class StorageLevels {
  private StorageLevels() {}

  static StorageLevel spark(Level level) {
    return spark(level, level.copies());
  }

  static StorageLevel spark(Level level, int copies) {
    return StorageLevel.apply(
        level.usesDisk(), level.usesMemory(), level.usesOffHeap(), level.keepsObjects(), copies);
  }

  static StorageLevel withDisk(StorageLevel level) {
    return StorageLevel.apply(
        true, level.useMemory(), level.useOffHeap(), level.deserialized(), level.replication());
  }

  static StorageLevel serialized(StorageLevel level) {
    return StorageLevel.apply(
        level.useDisk(), level.useMemory(), level.useOffHeap(), false, level.replication());
  }

  /** Whether records at this level may be turned into bytes. */
  static boolean serializes(StorageLevel level) {
    return level.useDisk() || !level.deserialized() || level.replication() > 1;
  }

  /** What the code means by a level, which it may have read from another of its datasets. */
  static StorageLevel asCoded(StorageLevel level) {
    return level instanceof AppliedLevel applied ? applied.call.requested : level;
  }

  static String name(StorageLevel level) {
    return Arrays.stream(Level.values())
        .filter(known -> known.isSparkLevel() && spark(known).equals(level))
        .findFirst()
        .map(Level::name)
        .orElseGet(level::description);
  }
}

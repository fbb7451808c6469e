package dev.hearth.runtime.spark.cache;

import dev.hearth.protocol.Level;
import java.util.Arrays;
import org.apache.spark.storage.StorageLevel;

/** Translates between Spark's storage levels and their names. */
final class StorageLevels {
  private StorageLevels() {}

  static StorageLevel spark(Level level) {
    return spark(level, level.copies());
  }

  static StorageLevel spark(Level level, int copies) {
    return StorageLevel.apply(
        level.usesDisk(), level.usesMemory(), level.usesOffHeap(), level.keepsObjects(), copies);
  }

  static String name(StorageLevel level) {
    return Arrays.stream(Level.values())
        .filter(known -> known.isSparkLevel() && spark(known).equals(level))
        .findFirst()
        .map(Level::name)
        .orElseGet(level::description);
  }
}

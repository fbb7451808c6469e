package dev.hearth.runtime.spark.cache;

import dev.hearth.protocol.PoolUse;
import java.util.Optional;
import org.apache.spark.rdd.RDD;
import org.apache.spark.storage.StorageLevel;

/** A call of {@code cache} or {@code persist} whose rule has {@code pool: true}. */
public interface SharedCall {
  /** Empty for the level of any other dataset. */
  static Optional<SharedCall> ofDataset(StorageLevel level) {
    return level instanceof AppliedLevel applied && applied.call.isShared()
        ? Optional.of(applied.call)
        : Optional.empty();
  }

  /** The RDD that holds a Dataset's blocks has no call of its own. */
  static Optional<SharedCall> ofRdd(RDD<?> rdd) {
    return rdd.getStorageLevel() instanceof AppliedLevel applied && !applied.call.isDataset()
        ? ofDataset(applied)
        : Optional.empty();
  }

  String name();

  String line();

  /** Adds to what status says of it. */
  void report(PoolUse use);
}

package dev.hearth.runtime.spark.checkpoint;

import dev.hearth.runtime.checkpoint.CheckpointManifest;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * A checkpoint's parts, as plain numbers. Every task deserializes the whole table with its RDD, and
 * strict Kryo registration knows no class of Hearth's.
 */
final class PartTable implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int WIDTH = 5;

  private final long[] numbers;

  PartTable(List<CheckpointManifest.Part> parts) {
    numbers = parts.stream().map(PartTable::pack).flatMapToLong(Arrays::stream).toArray();
  }

  static long[] pack(CheckpointManifest.Part part) {
    return new long[] {
      part.attempt(), part.length(), part.checksum(), part.records(), part.rawBytes()
    };
  }

  static CheckpointManifest.Part unpack(int partition, long[] packed) {
    return new CheckpointManifest.Part(
        partition, packed[0], packed[1], packed[2], packed[3], packed[4]);
  }

  int size() {
    return numbers.length / WIDTH;
  }

  CheckpointManifest.Part get(int partition) {
    return unpack(
        partition, Arrays.copyOfRange(numbers, partition * WIDTH, (partition + 1) * WIDTH));
  }
}

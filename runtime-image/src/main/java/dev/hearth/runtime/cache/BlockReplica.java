package dev.hearth.runtime.cache;

/** One executor's copy of a partition. */
public record BlockReplica(String executor, String node, long heap, long offHeap, long disk) {
  long bytes() {
    // A block that was read back from disk into memory is in both, and is still one block.
    return Math.max(heap + offHeap, disk);
  }
}

package dev.hearth.runtime.cache;

import java.util.List;
import java.util.stream.Stream;

/** Where one partition is, and what has happened to it. Events may come in any order. */
final class PartitionHistory {
  private List<BlockReplica> copies = List.of();
  int reads;
  int computations;
  long records;
  long sampledBytes;

  /** Its size when it was last held; 0 if it never was. */
  long bytes;

  boolean wantedRoom;
  boolean evicted;
  boolean lost;

  List<BlockReplica> copies() {
    return copies;
  }

  boolean cached() {
    return !copies.isEmpty();
  }

  boolean computed() {
    return computations > 0 || bytes > 0 || cached();
  }

  void store(BlockReplica copy) {
    remove(copy.executor());
    copies = Stream.concat(copies.stream(), Stream.of(copy)).toList();
    // What spills to disk shrinks, but it is memory that the advice has to size.
    bytes = Math.max(bytes, copy.bytes());
  }

  void evict(String executor) {
    if (remove(executor) && !cached()) {
      evicted = true;
      wantedRoom = true;
    }
  }

  /** Whether that executor had a copy. */
  boolean lose(String executor) {
    boolean held = remove(executor);
    if (held && !cached()) {
      lost = true;
      wantedRoom = false;
    }
    return held;
  }

  private boolean remove(String executor) {
    int before = copies.size();
    if (before > 0) {
      copies = copies.stream().filter(copy -> !copy.executor().equals(executor)).toList();
    }
    return copies.size() < before;
  }
}

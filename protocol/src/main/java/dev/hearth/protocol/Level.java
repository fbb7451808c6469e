package dev.hearth.protocol;

/** Spark's storage levels, under Spark's names, and the two policies that stand in for one. */
public enum Level {
  AS_CODED(Kind.POLICY, false, 1),
  AUTO(Kind.POLICY, true, 1),
  NONE(Kind.NO_MEMORY, false, 1),
  MEMORY_ONLY(Kind.OBJECTS, false, 1),
  MEMORY_ONLY_2(Kind.OBJECTS, false, 2),
  MEMORY_ONLY_SER(Kind.BYTES, false, 1),
  MEMORY_ONLY_SER_2(Kind.BYTES, false, 2),
  MEMORY_AND_DISK(Kind.OBJECTS, true, 1),
  MEMORY_AND_DISK_2(Kind.OBJECTS, true, 2),
  MEMORY_AND_DISK_SER(Kind.BYTES, true, 1),
  MEMORY_AND_DISK_SER_2(Kind.BYTES, true, 2),
  DISK_ONLY(Kind.NO_MEMORY, true, 1),
  DISK_ONLY_2(Kind.NO_MEMORY, true, 2),
  DISK_ONLY_3(Kind.NO_MEMORY, true, 3),
  OFF_HEAP(Kind.OFF_HEAP_BYTES, true, 1);

  private enum Kind {
    POLICY,
    NO_MEMORY,
    OBJECTS,
    BYTES,
    OFF_HEAP_BYTES
  }

  private final Kind kind;
  private final boolean disk;
  private final int copies;

  Level(Kind kind, boolean disk, int copies) {
    this.kind = kind;
    this.disk = disk;
    this.copies = copies;
  }

  /** False for AS_CODED and AUTO, which Spark does not know. */
  public boolean isSparkLevel() {
    return kind != Kind.POLICY;
  }

  /** Whether blocks may be written to the executor's disk. */
  public boolean usesDisk() {
    return disk;
  }

  public boolean usesMemory() {
    return kind != Kind.POLICY && kind != Kind.NO_MEMORY;
  }

  public boolean usesOffHeap() {
    return kind == Kind.OFF_HEAP_BYTES;
  }

  public boolean keepsObjects() {
    return kind == Kind.OBJECTS;
  }

  public int copies() {
    return copies;
  }
}

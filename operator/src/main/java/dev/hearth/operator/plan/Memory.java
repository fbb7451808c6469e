package dev.hearth.operator.plan;

import dev.hearth.api.Sizing;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One pod's memory. Pod, JVM flags, Spark settings, status and advice all come from here. */
public record Memory(Size heap, Size offHeap, Size overhead) {
  /** Spark refuses to start with less. */
  static final long LEAST_HEAP = 450;

  private static final long DEFAULT_OVERHEAD = 384;
  private static final long LEAST_OVERHEAD = 192;
  private static final long LEAST_OFF_HEAP_SHARE = 64;
  private static final long LEAST_GROWTH = 32;

  public Size pod() {
    return new Size(heap.bytes() + offHeap.bytes() + overhead.bytes());
  }

  /**
   * Splits what the manifest gives.
   *
   * @param needsOffHeap whether off-heap memory takes a share when it has no size of its own
   */
  static Memory of(Role role, Sizing spec, boolean needsOffHeap) {
    if (spec.memory() != null && spec.heap() != null) {
      throw new InvalidSpecException(role.field("heap"), Sizing.ONE_SIZE_MESSAGE);
    }
    Long offHeap =
        mebibytes(
            role.field("offHeap"),
            spec.offHeap(),
            needsOffHeap ? LEAST_OFF_HEAP_SHARE : 0,
            "an OFF_HEAP cache");
    Long overhead =
        mebibytes(role.field("overhead"), spec.overhead(), LEAST_OVERHEAD, "the JVM itself");
    Long heap = mebibytes(role.field("heap"), spec.heap(), LEAST_HEAP, "Spark");
    if (heap != null) {
      return around(heap, offHeap != null ? offHeap : needsOffHeap ? heap : 0, overhead);
    }
    Size pod =
        spec.memory() == null
            ? role.defaultMemory()
            : Size.parse(role.field("memory"), spec.memory());
    Memory least =
        around(
            LEAST_HEAP,
            offHeap != null ? offHeap : needsOffHeap ? LEAST_OFF_HEAP_SHARE : 0,
            overhead);
    if (pod.bytes() < least.pod().bytes()) {
      throw new InvalidSpecException(
          role.field("memory"),
          "%s is too small; the smallest that works is %s (heap %s%s, overhead %s)"
              .formatted(
                  pod,
                  least.pod(),
                  least.heap,
                  least.offHeap.bytes() == 0 ? "" : ", off-heap " + least.offHeap,
                  least.overhead));
    }
    if (offHeap == null) {
      offHeap = needsOffHeap ? offHeapShare(pod.mebibytes(), overhead) : 0;
    }
    return inside(pod.mebibytes(), offHeap, overhead);
  }

  /** The memory that the same manifest would get if it asked for this heap. */
  static Memory withHeap(Role role, Sizing spec, boolean needsOffHeap, long heap) {
    Long offHeap = mebibytes(role.field("offHeap"), spec.offHeap(), 0, "");
    return around(
        Math.max(heap, LEAST_HEAP),
        offHeap != null ? offHeap : needsOffHeap ? heap : 0,
        mebibytes(role.field("overhead"), spec.overhead(), 0, ""));
  }

  /** Twice the heap, or as much more as fits in a pod of this size. */
  public Optional<Memory> withMoreHeap(Size limit) {
    Memory doubled =
        around(
            2 * heap.mebibytes(),
            offHeap.mebibytes(),
            Math.max(overhead.mebibytes(), heap.mebibytes() / 5));
    Memory next =
        doubled.pod().bytes() <= limit.bytes()
            ? doubled
            : inside(limit.mebibytes(), offHeap.mebibytes(), overhead.mebibytes());
    return next.heap.mebibytes() >= heap.mebibytes() + LEAST_GROWTH
        ? Optional.of(next)
        : Optional.empty();
  }

  /** Twice the overhead, or as much more as fits in a pod of this size. */
  public Optional<Memory> withMoreOverhead(Size limit) {
    long more = Math.min(overhead.mebibytes(), limit.mebibytes() - pod().mebibytes());
    return more >= LEAST_GROWTH
        ? Optional.of(split(heap.mebibytes(), offHeap.mebibytes(), overhead.mebibytes() + more))
        : Optional.empty();
  }

  private static Memory around(long wantedHeap, long offHeap, @Nullable Long overhead) {
    long heap = wantedHeap + Math.floorMod(-wantedHeap, alignment(wantedHeap));
    return split(
        heap, offHeap, overhead != null ? overhead : Math.max(DEFAULT_OVERHEAD, (heap + 9) / 10));
  }

  private static Memory inside(long pod, long offHeap, @Nullable Long overhead) {
    long rest = pod - offHeap;
    long heap =
        overhead != null ? rest - overhead : Math.min(rest - DEFAULT_OVERHEAD, rest * 10 / 11);
    heap -= heap % alignment(heap);
    return split(heap, offHeap, rest - heap);
  }

  private static long offHeapShare(long pod, @Nullable Long overhead) {
    long usable =
        overhead != null ? pod - overhead : Math.min(pod - DEFAULT_OVERHEAD, pod * 20 / 21);
    return Math.min(usable / 2, usable - LEAST_HEAP);
  }

  /** G1 rounds the heap up to whole regions, which would take it past the figure in status. */
  private static long alignment(long heap) {
    long region = 2;
    while (region < 32 && region * 2048 < heap) {
      region *= 2;
    }
    return region;
  }

  private static Memory split(long heap, long offHeap, long overhead) {
    return new Memory(Size.mebibytes(heap), Size.mebibytes(offHeap), Size.mebibytes(overhead));
  }

  private static @Nullable Long mebibytes(
      String field, @Nullable String text, long least, String user) {
    if (text == null) {
      return null;
    }
    long size = Size.parse(field, text).mebibytes();
    if (size < least) {
      throw new InvalidSpecException(
          field,
          "%s is too small for %s; the smallest that works is %s"
              .formatted(text, user, Size.mebibytes(least)));
    }
    return size;
  }
}

package dev.hearth.protocol;

import static java.util.Objects.requireNonNullElse;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The most memory that the job has used.
 *
 * @param executor the highest of any executor
 * @param largestResultBytes the most that one stage sent back to the driver
 * @param largestResultCallSite the line that asked for it
 */
public record MemoryReport(
    Peaks driver, Peaks executor, long largestResultBytes, @Nullable String largestResultCallSite) {

  public MemoryReport {
    driver = requireNonNullElse(driver, Peaks.NONE);
    executor = requireNonNullElse(executor, Peaks.NONE);
  }

  /**
   * One JVM's peaks; 0 where nothing was measured.
   *
   * @param heap the most that was still in use after a garbage collection
   * @param offHeap of Spark's off-heap memory
   * @param container resident memory: the container's, less its file cache, or else the process's
   */
  public record Peaks(long heap, long offHeap, long container) implements Serializable {
    public static final Peaks NONE = new Peaks(0, 0, 0);

    public Peaks max(Peaks other) {
      return new Peaks(
          Math.max(heap, other.heap),
          Math.max(offHeap, other.offHeap),
          Math.max(container, other.container));
    }
  }
}

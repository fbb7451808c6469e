package dev.hearth.api;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import org.jspecify.annotations.Nullable;

/** Memory, in Kubernetes quantities. */
public record MemoryStatus(
    @JsonPropertyDescription("The driver's.") Split driver,
    @JsonPropertyDescription("Each executor's; peaks are the highest of any.")
        @Nullable Split executor) {

  /** One pod's memory. */
  @JsonInclude(JsonInclude.Include.NON_EMPTY)
  public record Split(
      @JsonPropertyDescription(
              "The container's request and limit: the sum of heap, offHeap, python and overhead.")
          String pod,
      @JsonPropertyDescription("The JVM's heap.") String heap,
      @JsonPropertyDescription("Off-heap memory.") @Nullable String offHeap,
      @JsonPropertyDescription("Room for Python.") @Nullable String python,
      @JsonPropertyDescription("Room for the JVM itself.") String overhead,
      @JsonPropertyDescription("The most heap in use after a garbage collection.")
          @Nullable String peakHeap,
      @JsonPropertyDescription("The most of Spark's off-heap memory in use.")
          @Nullable String peakOffHeap,
      @JsonPropertyDescription("The most resident memory.") @Nullable String peakContainer) {}
}

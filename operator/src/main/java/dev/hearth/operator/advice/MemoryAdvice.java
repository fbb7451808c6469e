package dev.hearth.operator.advice;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.operator.plan.Jvm;
import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.plan.Role;
import dev.hearth.operator.plan.Size;
import dev.hearth.operator.status.CacheHealth;
import dev.hearth.operator.status.Phrases;
import dev.hearth.protocol.MemoryReport;
import dev.hearth.protocol.Report;
import java.util.Optional;
import java.util.stream.Stream;

/** Advice from the peaks that were measured. */
record MemoryAdvice(Plan plan, Report report, boolean over) {
  /** Below this, saving memory is not worth a sentence. */
  private static final long WORTH_SAVING = 2L << 30;

  Stream<String> largeResult() {
    MemoryReport memory = report.memory();
    Size heap = plan.driver().memory().heap();
    // The driver holds a result twice: as it arrives, and as objects, which are larger.
    if (memory.largestResultBytes() < heap.bytes() / 4) {
      return Stream.empty();
    }
    return Stream.of(
        "%s collects %s into a driver whose heap is %s. Write the result to storage instead, or set %s."
            .formatted(
                requireNonNullElse(memory.largestResultCallSite(), "The job"),
                Phrases.size(memory.largestResultBytes()),
                heap,
                plan.driver().editForHeap(memory.largestResultBytes() * 5)));
  }

  Stream<String> growth() {
    return plan.jvms().stream()
        .filter(Jvm::hasGrown)
        .map(
            jvm ->
                "The %s grew to %s after running out of memory. To start there, set %s to %s and %s to %s."
                    .formatted(
                        jvm.role() == Role.DRIVER ? "driver" : "executors",
                        jvm.memory().pod(),
                        jvm.role().field(jvm.spec().heap() == null ? "memory" : "heap"),
                        jvm.spec().heap() == null ? jvm.memory().pod() : jvm.memory().heap(),
                        jvm.role().field("overhead"),
                        jvm.memory().overhead()));
  }

  Stream<String> unused() {
    if (!over || report.cache().troubled() > 0 || report.cache().diskUsed() > 0) {
      return Stream.empty();
    }
    double share = new CacheHealth(plan, report).storageShare();
    long forCache =
        (long) Math.min(0x1p50, report.cache().used() / share / plan.mostWorkers() * 1.5)
            + CacheHealth.RESERVED_HEAP;
    MemoryReport memory = report.memory();
    long forResult = memory.largestResultBytes() * 5;
    Stream<Optional<String>> heaps =
        plan.driverOnly()
            ? Stream.of(
                unusedHeap(
                    plan.driver(),
                    memory.driver().max(memory.executor()).heap(),
                    forResult + forCache))
            : Stream.of(
                unusedHeap(plan.driver(), memory.driver().heap(), forResult),
                unusedHeap(plan.executor(), memory.executor().heap(), forCache));
    return Stream.concat(heaps, Stream.of(unusedOffHeap())).flatMap(Optional::stream);
  }

  private static Optional<String> unusedHeap(Jvm jvm, long peak, long least) {
    long heap = jvm.memory().heap().bytes();
    long enough = Math.max(Math.max(2 * peak, least), 1L << 30);
    if (jvm.hasGrown() || peak == 0 || enough > heap / 2 || heap - enough < WORTH_SAVING) {
      return Optional.empty();
    }
    return Optional.of(
        "The %s heap is %s, and at most %s was in use. Set %s."
            .formatted(
                owner(jvm), jvm.memory().heap(), Phrases.size(peak), jvm.editForHeap(enough)));
  }

  private static String owner(Jvm jvm) {
    return jvm.role() == Role.DRIVER ? "driver's" : "executors'";
  }

  private Optional<String> unusedOffHeap() {
    Size offHeap = plan.executor().memory().offHeap();
    long peak = report.memory().executor().offHeap();
    long enough = Math.max(2 * peak, 1);
    if (enough > offHeap.bytes() / 2 || offHeap.bytes() - enough < WORTH_SAVING) {
      return Optional.empty();
    }
    return Optional.of(
        "The %s off-heap memory is %s, and at most %s was in use. Set %s."
            .formatted(
                owner(plan.executor()),
                offHeap,
                Phrases.size(peak),
                plan.executor().edit("offHeap", enough)));
  }
}

package dev.hearth.operator.lifecycle;

import dev.hearth.api.CacheStatus;
import dev.hearth.api.MemoryStatus;
import dev.hearth.api.SparkJobStatus;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The parts of status that come from the driver's report. No decision rests on them. */
final class ReportedFigures {
  private @Nullable MemoryStatus memory;
  private @Nullable CacheStatus cache;
  private List<String> advice;

  ReportedFigures(SparkJobStatus saved) {
    memory = saved.memory();
    cache = saved.cache();
    advice = saved.advice();
  }

  @Nullable MemoryStatus memory() {
    return memory;
  }

  @Nullable CacheStatus cache() {
    return cache;
  }

  List<String> advice() {
    return advice;
  }

  void setMemory(MemoryStatus figures) {
    memory = figures;
  }

  void setCache(CacheStatus figures) {
    cache = figures;
  }

  void setAdvice(List<String> sentences) {
    advice = sentences;
  }
}

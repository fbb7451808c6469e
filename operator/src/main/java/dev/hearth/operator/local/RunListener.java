package dev.hearth.operator.local;

import dev.hearth.api.SparkJobStatus;
import dev.hearth.operator.lifecycle.JobEvent;

/** Whoever watches a local run. */
public interface RunListener {
  /** Lines that the driver has printed. */
  void output(byte[] lines);

  void event(JobEvent event);

  void progress(SparkJobStatus status);
}

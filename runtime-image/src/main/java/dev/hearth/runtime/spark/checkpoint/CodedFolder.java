package dev.hearth.runtime.spark.checkpoint;

import dev.hearth.runtime.job.Daemons;
import java.io.IOException;
import java.time.Duration;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The folder that the job's code gives to {@code setCheckpointDir}. */
record CodedFolder(String location, Configuration settings) {
  private static final Logger LOG = LoggerFactory.getLogger(CodedFolder.class);
  private static final Duration PATIENCE = Duration.ofSeconds(15);

  /** Whether it is anywhere else than on this machine's own disk. */
  boolean isShared() {
    String scheme = new Path(location).toUri().getScheme();
    return !(scheme == null ? settings.get("fs.defaultFS", "file:") : scheme).startsWith("file");
  }

  /**
   * Spark creates it, and a job may list or delete it later. No checkpoint goes there, so one that
   * is read-only or out of reach neither fails the job nor holds it up for long.
   */
  void createIfPossible() {
    Thread creating = Daemons.thread("checkpoint-folder", this::create);
    creating.start();
    try {
      creating.join(PATIENCE.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void create() {
    try {
      Path path = new Path(location);
      path.getFileSystem(settings).mkdirs(path);
    } catch (IOException | RuntimeException | LinkageError e) {
      LOG.warn("Could not create {}, which no checkpoint needs: {}", location, e.toString());
    }
  }
}

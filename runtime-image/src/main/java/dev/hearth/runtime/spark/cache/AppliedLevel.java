package dev.hearth.runtime.spark.cache;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.UncheckedIOException;
import org.apache.spark.storage.StorageLevel;

/**
 * The level that Hearth gave one dataset. Spark keeps this very object, in an RDD or in a Dataset's
 * cache entry, so it leads back to the dataset, and a change to it reaches the next stage's tasks.
 */
public final class AppliedLevel extends StorageLevel {
  private static final long serialVersionUID = 1;

  final transient PersistCall call;

  AppliedLevel(PersistCall call) {
    this.call = call;
  }

  /** A StorageLevel's only setter is the one that deserializes it. */
  void become(StorageLevel level) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
        level.writeExternal(out);
      }
      readExternal(new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Object writeReplace() {
    return clone();
  }
}

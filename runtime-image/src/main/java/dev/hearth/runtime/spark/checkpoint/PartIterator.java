package dev.hearth.runtime.spark.checkpoint;

import dev.hearth.runtime.checkpoint.CheckpointCatalog;
import dev.hearth.runtime.checkpoint.CheckpointManifest;
import dev.hearth.runtime.checkpoint.PartReader;
import dev.hearth.runtime.job.JobFailure;
import dev.hearth.runtime.spark.kryo.LostStateException;
import dev.hearth.runtime.store.CheckpointStore;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.NoSuchElementException;
import java.util.concurrent.Callable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import scala.collection.AbstractIterator;

/** Exactly the records that the manifest counts for a part, or an exception. */
final class PartIterator<T> extends AbstractIterator<T> {
  private static final Logger LOG = LoggerFactory.getLogger(PartIterator.class);

  private final String id;
  private final PartReader reader;
  private final Callable<Object> decoder;
  private long left;

  PartIterator(String location, String id, CheckpointManifest.Part part, Encoding encoding) {
    this.id = id;
    this.left = part.records();
    try {
      reader = new PartReader(CheckpointStore.ofThisProcess().at(location), id, part);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (JobFailure e) {
      throw rejectIfDamaged(id, e);
    }
    try {
      decoder = encoding.reader(reader.content());
    } catch (Exception e) {
      close();
      throw rejectIfDamaged(id, reader.explain(e));
    }
  }

  @Override
  public boolean hasNext() {
    return left > 0;
  }

  @Override
  @SuppressWarnings("unchecked") // The fingerprint ties the part to the RDD that wrote it.
  public T next() {
    if (left == 0) {
      throw new NoSuchElementException();
    }
    try {
      T record = (T) decoder.call();
      if (--left == 0) {
        reader.verifyEnd();
        close();
      }
      return record;
    } catch (LostStateException e) {
      RuntimeException problem = reader.explain(e);
      throw rejectIfDamaged(
          id, problem instanceof LostStateException ? reader.damaged(e.finding(), e) : problem);
    } catch (Exception e) {
      throw rejectIfDamaged(id, reader.explain(e));
    }
  }

  void close() {
    try {
      reader.close();
    } catch (IOException e) {
      LOG.warn("Could not close a part of checkpoint {}: {}", id, e.toString());
    }
  }

  /** Done here, and not by the driver, which may die before it hears of the damage. */
  static RuntimeException rejectIfDamaged(String id, RuntimeException problem) {
    if (problem instanceof JobFailure) {
      try {
        CheckpointCatalog.reject(CheckpointStore.ofThisProcess(), id);
      } catch (IOException e) {
        problem.addSuppressed(e);
      }
    }
    return problem;
  }
}

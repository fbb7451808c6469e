package dev.hearth.runtime.spark.cache;

import java.util.function.Consumer;
import scala.collection.AbstractIterator;
import scala.collection.Iterator;

/**
 * Measures the time that a partition's records take to make, apart from whatever consumes them.
 * Reading the clock costs more than a cheap record does, so those are only sampled.
 */
final class TimedIterator extends AbstractIterator<Object> {
  private static final int ALWAYS_TIMED = 64;
  private static final int CHEAP_NANOS = 2_000;

  /** A prime, so that it does not fall in step with a batch size. */
  private static final int SAMPLE_EVERY = 61;

  private final Iterator<Object> source;
  private long records;
  private long nanos;
  private long setUpNanos;
  private int weight = 1;
  private int untimed;
  private Consumer<Object> observer = record -> {};

  TimedIterator(scala.Function0<Iterator<Object>> compute) {
    long start = System.nanoTime();
    source = compute.apply();
    nanos = System.nanoTime() - start;
  }

  long records() {
    return records;
  }

  long nanos() {
    return nanos;
  }

  /** Shows the records that are timed from now on. */
  void observe(Consumer<Object> newObserver) {
    observer = newObserver;
  }

  @Override
  public boolean hasNext() {
    if (untimed > 0) {
      return source.hasNext();
    }
    long start = System.nanoTime();
    boolean more = source.hasNext();
    nanos += weight * (System.nanoTime() - start);
    return more;
  }

  @Override
  public Object next() {
    records++;
    if (untimed > 0) {
      untimed--;
      return source.next();
    }
    long start = System.nanoTime();
    Object record = source.next();
    nanos += weight * (System.nanoTime() - start);
    if (records == 1) {
      // The first record often waits for a whole shuffle, which says nothing of the others.
      setUpNanos = nanos;
    }
    weight =
        records >= ALWAYS_TIMED && (nanos - setUpNanos) / records < CHEAP_NANOS ? SAMPLE_EVERY : 1;
    untimed = weight - 1;
    observer.accept(record);
    return record;
  }
}

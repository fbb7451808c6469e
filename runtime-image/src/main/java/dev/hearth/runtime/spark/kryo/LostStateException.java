package dev.hearth.runtime.spark.kryo;

import com.esotericsoftware.kryo.KryoException;

/** Stored bytes hold an object that plain Kryo wrote only in part, or cannot read. */
public final class LostStateException extends KryoException {
  private static final long serialVersionUID = 1;

  private final String fault;

  LostStateException(Class<?> type) {
    super(type.getName());
    fault = "leaves out the content of " + type.getName();
  }

  LostStateException(RuntimeException cause) {
    super(cause);
    fault = "cannot read it";
  }

  /** Completes a sentence about the file. */
  public String finding() {
    return "was written by plain Kryo, which " + fault;
  }
}

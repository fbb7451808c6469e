package dev.hearth.operator.lifecycle;

import dev.hearth.operator.status.StatusReason;

/** How far a slow piece of work, such as a call to the store, has come. */
public sealed interface Outcome {
  Outcome PENDING = new Pending();
  Outcome DONE = new Done();

  /** Not asked for, or not finished. */
  record Pending() implements Outcome {}

  /** It worked. */
  record Done() implements Outcome {}

  /**
   * The last try failed.
   *
   * @param hopeless whether trying again is pointless
   */
  record Fault(StatusReason problem, boolean hopeless) implements Outcome {}
}

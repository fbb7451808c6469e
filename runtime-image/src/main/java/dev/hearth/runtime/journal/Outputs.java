package dev.hearth.runtime.journal;

import java.util.List;

/** Looks at what earlier writes have left. */
public interface Outputs {
  /** What has become of a committed write's output. */
  enum State {
    INTACT,
    /** Nothing at all is in its target. */
    GONE,
    /** Its target is there, without all that it wrote. */
    CHANGED
  }

  State stateOf(WriteRecord committed);

  /** Whether the target has no data files but those of these writes. */
  boolean holdsOnly(List<WriteRecord> writes);

  /** Whether the write that is being decided fails on a target that exists. */
  boolean mustBeNew();

  /** Whether an interrupted write is known to have left nothing that Hearth cannot remove. */
  boolean canUndo(WriteRecord interrupted);
}

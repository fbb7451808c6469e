package dev.hearth.operator.plan;

import java.util.Locale;

/** The two kinds of process that run a job. */
public enum Role {
  DRIVER("driver"),
  EXECUTOR("executors");

  private final String field;

  Role(String field) {
    this.field = field;
  }

  /** A field of this role in the manifest, such as {@code executors.memory}. */
  public String field(String name) {
    return field + "." + name;
  }

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  Size defaultMemory(Needs needs) {
    int driver = (needs.python() ? 1536 : 1024) + (needs.tasks() ? 1024 : 0);
    return Size.mebibytes(this == EXECUTOR ? 2048 : driver);
  }
}

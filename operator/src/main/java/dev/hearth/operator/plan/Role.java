package dev.hearth.operator.plan;

import java.util.Locale;

/** The two kinds of process that run a job. */
public enum Role {
  DRIVER("driver", 1024),
  EXECUTOR("executors", 2048);

  private final String field;
  private final long defaultMebibytes;

  Role(String field, long defaultMebibytes) {
    this.field = field;
    this.defaultMebibytes = defaultMebibytes;
  }

  /** A field of this role in the manifest, such as {@code executors.memory}. */
  public String field(String name) {
    return field + "." + name;
  }

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  Size defaultMemory() {
    return Size.mebibytes(defaultMebibytes);
  }
}

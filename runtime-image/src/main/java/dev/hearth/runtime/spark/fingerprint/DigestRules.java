package dev.hearth.runtime.spark.fingerprint;

import org.jspecify.annotations.Nullable;

/** What a digest makes of the things whose meaning is not in their own fields. */
public interface DigestRules {
  /** Something that the digest cannot show. */
  enum Finding {
    /** It calls code that came with the job. */
    JOB_CODE,
    /** It calls the clock or an unseeded generator, or says that it is not deterministic. */
    IMPURE,
    QUERY_TIME,
    OBSERVATION
  }

  /** What is digested in this value's place; null to digest it as usual. */
  @Nullable Object standIn(Object value, ValueDigest out);

  /** The reason is a clause for status, such as "its code calls Math.random". */
  void notice(Finding finding, String reason);

  /** The digest names this class, and so depends on its code. */
  default void uses(Class<?> type) {}

  /** Whether a field of an RDD or of a partition belongs to what it computes. */
  default boolean counts(String field) {
    return true;
  }
}

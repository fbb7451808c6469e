package dev.hearth.protocol;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The manifest's {@code persistence}. The first rule that matches wins over {@code level}. */
public record CachePolicy(
    Level level, List<Rule> rules, boolean failOnPartialCache, @Nullable PoolPolicy pool) {

  /** With no pool. */
  public CachePolicy(Level level, List<Rule> rules, boolean failOnPartialCache) {
    this(level, rules, failOnPartialCache, null);
  }

  public CachePolicy with(@Nullable PoolPolicy given) {
    return new CachePolicy(level, rules, failOnPartialCache, given);
  }

  /**
   * Matches when every glob that it gives matches. In a glob, only {@code *} and {@code ?} are
   * special.
   *
   * @param level null to keep the policy's level
   * @param checkpoint whether the dataset also goes to checkpoint storage
   * @param pool whether it is shared through the pool
   */
  public record Rule(
      @Nullable String name,
      @Nullable String callSite,
      @Nullable Level level,
      boolean checkpoint,
      boolean pool) {}
}

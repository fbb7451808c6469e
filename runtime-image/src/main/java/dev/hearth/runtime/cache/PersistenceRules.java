package dev.hearth.runtime.cache;

import dev.hearth.protocol.CachePolicy;
import dev.hearth.protocol.Level;
import dev.hearth.runtime.job.CallSite;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Applies a persistence policy to a dataset's name and call site, and remembers which rules did.
 */
public final class PersistenceRules {
  private final CachePolicy policy;
  private final Set<Integer> matched = ConcurrentHashMap.newKeySet();

  /**
   * What the policy says of one dataset.
   *
   * @param rule the position of the rule that says so; null for the policy's own level
   */
  public record Match(Level level, @Nullable Integer rule, boolean checkpoint) {}

  public PersistenceRules(CachePolicy policy) {
    this.policy = policy;
  }

  /** A rule may name the job's line, or the line inside a library that made the call. */
  public Match match(@Nullable String name, CallSite callSite) {
    for (int i = 0; i < policy.rules().size(); i++) {
      CachePolicy.Rule rule = policy.rules().get(i);
      if (allows(rule.name(), name)
          && (allows(rule.callSite(), callSite.line())
              || allows(rule.callSite(), callSite.libraryLine()))) {
        matched.add(i);
        return new Match(
            Objects.requireNonNullElse(rule.level(), policy.level()), i, rule.checkpoint());
      }
    }
    return new Match(policy.level(), null, false);
  }

  /** Whether the level is that of a rule, and not the one for all datasets. */
  public boolean setsLevel(Match match) {
    return match.rule() != null && policy.rules().get(match.rule()).level() != null;
  }

  /** Whether its rule shares the dataset through the pool. */
  public boolean shares(Match match) {
    return mayShare() && match.rule() != null && policy.rules().get(match.rule()).pool();
  }

  public boolean mayShare() {
    return policy.pool() != null;
  }

  public List<Integer> unmatched() {
    return IntStream.range(0, policy.rules().size())
        .filter(i -> !matched.contains(i))
        .boxed()
        .toList();
  }

  /** Whether any dataset can be under AUTO. */
  public boolean mayBeAuto() {
    return anyLevel(level -> level == Level.AUTO);
  }

  /** Whether any dataset can be given a level that turns its records into bytes. */
  public boolean maySerialize() {
    return anyLevel(
        level -> level.isSparkLevel() && level != Level.NONE && level != Level.MEMORY_ONLY);
  }

  /** Whether any dataset can be given a level that lets partitions go. */
  public boolean mayWeaken() {
    return anyLevel(level -> level.isSparkLevel() && !level.usesDisk());
  }

  private boolean anyLevel(Predicate<Level> test) {
    return test.test(policy.level())
        || policy.rules().stream()
            .anyMatch(rule -> rule.level() != null && test.test(rule.level()));
  }

  private static boolean allows(@Nullable String glob, @Nullable String text) {
    return glob == null || (text != null && Glob.matches(glob, text));
  }
}

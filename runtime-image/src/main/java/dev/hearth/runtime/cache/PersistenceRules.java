package dev.hearth.runtime.cache;

import dev.hearth.protocol.CachePolicy;
import dev.hearth.protocol.Level;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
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
  public record Verdict(Level level, @Nullable Integer rule, boolean checkpoint) {}

  public PersistenceRules(CachePolicy policy) {
    this.policy = policy;
  }

  public Verdict verdict(@Nullable String name, String callSite) {
    for (int i = 0; i < policy.rules().size(); i++) {
      CachePolicy.Rule rule = policy.rules().get(i);
      if (allows(rule.name(), name) && allows(rule.callSite(), callSite)) {
        matched.add(i);
        return new Verdict(
            Objects.requireNonNullElse(rule.level(), policy.level()), i, rule.checkpoint());
      }
    }
    return new Verdict(policy.level(), null, false);
  }

  public List<Integer> unmatched() {
    return IntStream.range(0, policy.rules().size())
        .filter(i -> !matched.contains(i))
        .boxed()
        .toList();
  }

  /** Whether any dataset can be under AUTO. */
  public boolean mayBeAuto() {
    return policy.level() == Level.AUTO
        || policy.rules().stream().anyMatch(rule -> rule.level() == Level.AUTO);
  }

  private static boolean allows(@Nullable String glob, @Nullable String text) {
    return glob == null || (text != null && Glob.matches(glob, text));
  }
}

package dev.hearth.runtime.cache;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.protocol.CachePolicy;
import dev.hearth.protocol.Level;
import dev.hearth.runtime.job.CallSite;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;

class PersistenceRulesTest {
  private final PersistenceRules rules =
      new PersistenceRules(
          new CachePolicy(
              Level.AUTO,
              List.of(
                  new CachePolicy.Rule("edges*", "Job.java:*", Level.OFF_HEAP, false, false),
                  new CachePolicy.Rule("edges*", null, Level.DISK_ONLY, false, false),
                  new CachePolicy.Rule(null, "Job.java:4?", null, true, false)),
              false));

  @Test
  void theFirstRuleWhoseGlobsAllMatchWins() {
    assertThat(rules.match("edges-1", CallSite.at("Job.java:42")))
        .isEqualTo(new PersistenceRules.Match(Level.OFF_HEAP, 0, false));
    assertThat(rules.match("edges-1", CallSite.at("Other.java:42")))
        .isEqualTo(new PersistenceRules.Match(Level.DISK_ONLY, 1, false));
    assertThat(rules.unmatched()).containsExactly(2);
  }

  @Test
  void aRuleWithoutALevelKeepsThePolicys() {
    assertThat(rules.match(null, CallSite.at("Job.java:42")))
        .isEqualTo(new PersistenceRules.Match(Level.AUTO, 2, true));
    assertThat(rules.match(null, CallSite.at("Job.java:420")))
        .isEqualTo(new PersistenceRules.Match(Level.AUTO, null, false));
  }

  @Property(seed = "1", tries = 2000)
  void aGlobMatchesWhatItsRegularExpressionDoes(
      @ForAll @Chars({'a', '.', '[', '*', '?'}) @StringLength(max = 6) String glob,
      @ForAll @Chars({'a', '.', '[', '*'}) @StringLength(max = 6) String text) {
    String regex =
        glob.replace(".", "\\.").replace("[", "\\[").replace("?", ".").replace("*", ".*");
    assertThat(Glob.matches(glob, text)).isEqualTo(text.matches(regex));
  }
}

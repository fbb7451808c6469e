package dev.hearth.operator.plan;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.api.ExecutorGroup;
import dev.hearth.api.Persistence;
import dev.hearth.protocol.CachePolicy;
import dev.hearth.protocol.Level;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** The manifest's levels, and what they need. */
record PlannedLevels(CachePolicy policy, Map<String, Level> byField) {

  static PlannedLevels of(Persistence spec, ExecutorGroup executors) {
    Map<String, Level> byField = new LinkedHashMap<>();
    Level general = Values.level(spec.level());
    byField.put("persistence.level", general);
    List<CachePolicy.Rule> rules = new ArrayList<>();
    for (Persistence.Rule rule : spec.rules()) {
      String field = "persistence.rules[" + rules.size() + "]";
      if (rule.name() == null && rule.callSite() == null) {
        throw new InvalidSpecException(field, "give name or callSite");
      }
      Level level = rule.level() == null ? null : Values.level(rule.level());
      if (level != null) {
        byField.put(field + ".level", level);
      }
      if (rule.pool() && rule.checkpoint()) {
        throw new InvalidSpecException(
            field, "pool: true keeps a copy in checkpoint storage too; remove checkpoint");
      }
      if (rule.pool() && requireNonNullElse(level, general) == Level.NONE) {
        throw new InvalidSpecException(
            field,
            "a dataset at NONE is not cached, and cannot be shared; give the rule a level such as DISK_ONLY");
      }
      rules.add(
          new CachePolicy.Rule(
              rule.name(), rule.callSite(), level, rule.checkpoint(), rule.pool()));
    }
    byField.forEach(
        (field, level) -> {
          if (level.copies() > Math.max(1, executors.least())) {
            throw new InvalidSpecException(
                field,
                "%s keeps %d copies, each on its own executor; set %s to %d or more"
                    .formatted(level, level.copies(), executors.countField(), level.copies()));
          }
        });
    return new PlannedLevels(
        new CachePolicy(general, rules, spec.onPartialCache().equalsIgnoreCase("Fail")), byField);
  }

  boolean any(Predicate<Level> need) {
    return byField.values().stream().anyMatch(need);
  }
}

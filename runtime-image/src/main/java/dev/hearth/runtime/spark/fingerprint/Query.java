package dev.hearth.runtime.spark.fingerprint;

import dev.hearth.runtime.spark.ScalaCollections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.QueryExecution;

/**
 * A query as the job wrote it. The optimized plan would not do: it depends on statistics and
 * caches, which differ after a restart.
 */
record Query(LogicalPlan analyzed, List<String> settings) {
  /** These name a place or a size of this attempt, and change no row. */
  private static final Pattern INCIDENTAL =
      Pattern.compile("spark\\.sql\\.(warehouse\\.dir|ui\\..*|artifact\\..*)");

  static Query of(QueryExecution query) {
    Map<String, String> settings =
        new TreeMap<>(
            ScalaCollections.toMap(query.sparkSession().sessionState().conf().getAllConfs()));
    settings
        .keySet()
        .removeIf(key -> !key.startsWith("spark.sql.") || INCIDENTAL.matcher(key).matches());
    settings.put("timeZone", query.sparkSession().sessionState().conf().sessionLocalTimeZone());
    return new Query(query.analyzed(), settings.entrySet().stream().map(Object::toString).toList());
  }
}

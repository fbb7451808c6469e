package dev.hearth.runtime.cache;

import dev.hearth.protocol.CacheReport;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Finds work that a job does again and again without caching it.
 *
 * @param <K> what names a piece of work
 */
public final class RepeatedWork<K> {
  private static final int MAX_REMEMBERED = 5_000;
  private static final int TIMES_TO_REPORT = 3;
  private static final long MILLIS_TO_REPORT = 2_000;
  private static final int LISTED = 3;

  private final Map<K, Count> counts = new LinkedHashMap<>(16, 0.75f, true);
  private final Map<K, CacheReport.Repeated> found = new HashMap<>();

  /** The quickest run that held this work is the closest bound on what the work itself costs. */
  private record Count(int times, long quickestMillis) {}

  /**
   * Counts one more computation, as part of a run that took {@code millis}.
   *
   * @return whether it is now reported; what it is made from then need not be counted
   */
  public synchronized boolean computed(K key, Supplier<String> name, String callSite, long millis) {
    Count count =
        counts.merge(
            key,
            new Count(1, millis),
            (old, one) -> new Count(old.times() + 1, Math.min(old.quickestMillis(), millis)));
    if (counts.size() > MAX_REMEMBERED) {
      counts.remove(counts.keySet().iterator().next());
    }
    long wasted = (count.times() - 1) * count.quickestMillis();
    if (count.times() < TIMES_TO_REPORT || wasted < MILLIS_TO_REPORT) {
      return false;
    }
    found.put(key, new CacheReport.Repeated(name.get(), callSite, count.times(), wasted));
    found.values().retainAll(worst(found.values().stream()));
    return true;
  }

  /** The job now caches this work, so it needs no advice on it. */
  public synchronized void cached(K key) {
    counts.remove(key);
    found.remove(key);
  }

  public synchronized List<CacheReport.Repeated> found() {
    return worst(found.values().stream());
  }

  private static List<CacheReport.Repeated> worst(Stream<CacheReport.Repeated> all) {
    return all.sorted(Comparator.comparingLong(CacheReport.Repeated::millis).reversed())
        .limit(LISTED)
        .toList();
  }
}

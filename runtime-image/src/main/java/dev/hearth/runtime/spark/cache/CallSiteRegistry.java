package dev.hearth.runtime.spark.cache;

import dev.hearth.runtime.job.CallSite;
import dev.hearth.runtime.job.CallSites;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.SparkListenerEvent;
import org.apache.spark.sql.execution.ui.SparkListenerSQLExecutionStart;
import org.jspecify.annotations.Nullable;

/**
 * The job's line behind each recent RDD, query and Spark job. Spark's own call sites name py4j,
 * thread pools and job descriptions, so the line is taken on the thread that makes the call.
 */
public final class CallSiteRegistry {
  private static final String JOB_LINE = "hearth.callSite";
  private static final String QUERY_ID = "spark.sql.execution.id";
  private static final int MAX_REMEMBERED = 10_000;

  private final Map<String, CallSite> recent = new LinkedHashMap<>(16, 0.75f, true);

  public void rddCreated(SparkContext context, int id) {
    // A query makes many RDDs, and the job can cache none of them.
    remember("rdd " + id, context.getLocalProperty(QUERY_ID) == null ? CallSites.locate() : null);
  }

  public void posted(SparkListenerEvent event) {
    if (event instanceof SparkListenerSQLExecutionStart start) {
      remember("query " + start.executionId(), CallSites.locate());
    }
  }

  /** A query submits its jobs from Spark's own threads. */
  public void submitting(@Nullable Properties job) {
    if (job != null) {
      job.setProperty(
          JOB_LINE, find("query " + job.getProperty(QUERY_ID)).orElseGet(CallSites::locate).line());
    }
  }

  Optional<CallSite> ofRdd(int id) {
    return find("rdd " + id);
  }

  Optional<CallSite> ofQuery(long id) {
    return find("query " + id);
  }

  static Optional<String> ofJob(@Nullable Properties job) {
    return Optional.ofNullable(job).map(properties -> properties.getProperty(JOB_LINE));
  }

  private synchronized Optional<CallSite> find(String key) {
    return Optional.ofNullable(recent.get(key));
  }

  /** A null site forgets the RDD that had this id in an earlier SparkContext. */
  private synchronized void remember(String key, @Nullable CallSite site) {
    recent.compute(key, (unused, old) -> site);
    if (recent.size() > MAX_REMEMBERED) {
      recent.remove(recent.keySet().iterator().next());
    }
  }
}

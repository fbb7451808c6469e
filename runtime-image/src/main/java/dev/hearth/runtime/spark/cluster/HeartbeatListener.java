package dev.hearth.runtime.spark.cluster;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.apache.spark.SparkConf;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerExecutorAdded;
import org.apache.spark.scheduler.SparkListenerExecutorMetricsUpdate;
import org.apache.spark.scheduler.SparkListenerExecutorRemoved;

/** Notices a silent executor long before Spark gives it up, or Kubernetes its node. */
final class HeartbeatListener extends SparkListener {
  private static final long SLACK_MILLIS = 2000;

  private final Map<String, Long> heardAt = new ConcurrentHashMap<>();
  private final long patienceNanos;

  HeartbeatListener(SparkConf conf) {
    long interval = conf.getTimeAsMs("spark.executor.heartbeatInterval", "10s");
    patienceNanos = TimeUnit.MILLISECONDS.toNanos(2 * interval + SLACK_MILLIS);
  }

  @Override
  public void onExecutorAdded(SparkListenerExecutorAdded event) {
    heardAt.put(event.executorId(), System.nanoTime());
  }

  @Override
  public void onExecutorMetricsUpdate(SparkListenerExecutorMetricsUpdate heartbeat) {
    heardAt.replace(heartbeat.execId(), System.nanoTime());
  }

  @Override
  public void onExecutorRemoved(SparkListenerExecutorRemoved event) {
    heardAt.remove(event.executorId());
  }

  List<String> silent() {
    long now = System.nanoTime();
    return heardAt.entrySet().stream()
        .filter(heard -> now - heard.getValue() > patienceNanos)
        .map(Map.Entry::getKey)
        .sorted()
        .toList();
  }
}

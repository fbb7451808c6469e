package dev.hearth.runtime.job;

import dev.hearth.protocol.Poll;
import dev.hearth.protocol.Report;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The executors, as the driver knows them. Without a SparkContext it is empty. */
public final class ExecutorRegistry {
  private final Map<String, Arrival> arrivals = new ConcurrentHashMap<>();
  private final Set<String> unwanted = ConcurrentHashMap.newKeySet();
  private volatile @Nullable Scheduler scheduler;
  private volatile @Nullable Integer wanted;

  /** The running SparkContext. */
  public interface Scheduler {
    Invitation invitation();

    List<String> connected();

    /** The executors whose heartbeats have stopped. */
    default List<String> silent() {
      return List.of();
    }

    void died(Poll.Death death);
  }

  /** An executor's request, at {@link #PATH}, for the way to the scheduler. */
  public record Arrival(int attempt, String executorId, String host, String node) {
    public static final String PATH = "/v1/join";
  }

  /**
   * What Spark's executor needs on its command line.
   *
   * @param settings the variables, JVM options and class path that the job's SparkConf asks for
   */
  public record Invitation(String driverUrl, String applicationId, Map<String, String> settings) {
    public Invitation {
      settings = Objects.requireNonNullElse(settings, Map.of());
    }
  }

  public void open(Scheduler running) {
    scheduler = running;
  }

  public void close() {
    scheduler = null;
    wanted = null;
  }

  public boolean isOpen() {
    return scheduler != null;
  }

  public Optional<Invitation> admit(Arrival arrival) {
    arrivals.put(arrival.executorId(), arrival);
    return Optional.ofNullable(scheduler).map(Scheduler::invitation);
  }

  public String nodeOfHost(String host) {
    return arrivals.values().stream()
        .filter(arrival -> arrival.host().equals(host))
        .map(Arrival::node)
        .findAny()
        .orElse(host);
  }

  public String nodeOfExecutor(String executorId) {
    Arrival arrival = arrivals.get(executorId);
    return arrival == null ? executorId : arrival.node();
  }

  public void want(int executors) {
    wanted = executors;
  }

  public void dismiss(String executorId) {
    unwanted.add(executorId);
  }

  public void died(Poll.Death death) {
    unwanted.remove(death.executorId());
    arrivals.remove(death.executorId());
    Optional.ofNullable(scheduler).ifPresent(running -> running.died(death));
  }

  public Report.Executors report() {
    List<String> connected =
        Optional.ofNullable(scheduler).map(Scheduler::connected).orElse(List.of());
    return new Report.Executors(
        wanted,
        connected.stream().sorted().toList(),
        unwanted.stream().sorted().toList(),
        Optional.ofNullable(scheduler).map(Scheduler::silent).orElse(List.of()));
  }
}

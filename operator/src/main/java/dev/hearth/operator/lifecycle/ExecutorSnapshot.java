package dev.hearth.operator.lifecycle;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.protocol.Report;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One attempt's executors, as they were observed and as the driver reports them. */
final class ExecutorSnapshot {
  private final Map<Integer, JobProcess> executors = new TreeMap<>();
  private final @Nullable Report report;
  private final Set<Integer> connected;
  private final Set<Integer> unwanted;

  ExecutorSnapshot(List<JobProcess> observed, @Nullable Report report) {
    observed.forEach(executor -> executors.put(executor.id(), executor));
    this.report = report;
    connected = ids(report == null ? List.of() : report.executors().connected());
    unwanted = ids(report == null ? List.of() : report.executors().unwanted());
  }

  Collection<JobProcess> executors() {
    return executors.values();
  }

  @Nullable JobProcess executor(int id) {
    return executors.get(id);
  }

  boolean inStage(Report.Stage stage) {
    return report != null && report.stage() == stage;
  }

  boolean connected(int id) {
    return connected.contains(id);
  }

  boolean noneConnected() {
    return connected.isEmpty();
  }

  boolean unwanted(int id) {
    return unwanted.contains(id);
  }

  /** Those that seem to run, and whose heartbeats the driver misses. */
  Stream<JobProcess> silent() {
    Set<Integer> silent = ids(report == null ? List.of() : report.executors().silent());
    return executors().stream()
        .filter(executor -> executor.live() && silent.contains(executor.id()));
  }

  /** Those that the driver still has on its books. */
  IntStream knownToDriver() {
    return Stream.concat(connected.stream(), unwanted.stream())
        .mapToInt(id -> id)
        .distinct()
        .sorted();
  }

  /** What dynamic allocation asks for. With no word from the driver, nothing should change. */
  int wantedBySpark() {
    if (report == null) {
      return (int) executors().stream().filter(JobProcess::live).count();
    }
    return requireNonNullElse(report.executors().wanted(), 0);
  }

  static boolean stoppedByDriver(@Nullable JobProcess executor) {
    return executor != null
        && executor.state() instanceof JobProcess.Ended ended
        && ended.exitCode() == 0
        && ended.cause() == JobProcess.Cause.EXITED;
  }

  private static Set<Integer> ids(List<String> reported) {
    return reported.stream()
        .filter(id -> id.matches("[0-9]{1,6}"))
        .map(Integer::valueOf)
        .collect(Collectors.toSet());
  }
}

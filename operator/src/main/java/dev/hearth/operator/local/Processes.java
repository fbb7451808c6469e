package dev.hearth.operator.local;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.hearth.operator.driver.DriverPoller;
import dev.hearth.operator.lifecycle.JobProcess;
import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.plan.Role;
import dev.hearth.protocol.Env;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** The JVMs that a run has started and not yet removed, and its link to the driver. */
final class Processes implements AutoCloseable {
  private record Key(Role role, int attempt, int id) {}

  private final Map<Key, LocalProcess> started = new LinkedHashMap<>();
  private final Launcher launcher;
  private final Map<String, String> attemptVariables = new HashMap<>();
  private @Nullable DriverPoller link;

  Processes(Launcher launcher) {
    this.launcher = launcher;
  }

  List<JobProcess> observe() throws IOException {
    List<JobProcess> seen = new ArrayList<>();
    for (Map.Entry<Key, LocalProcess> entry : started.entrySet()) {
      Key key = entry.getKey();
      JobProcess.State state = entry.getValue().state();
      seen.add(
          new JobProcess(
              key.role,
              key.attempt,
              key.id,
              entry.getValue().name(),
              state,
              state instanceof JobProcess.Leaving,
              false));
    }
    return seen;
  }

  Optional<DriverPoller> link() {
    return Optional.ofNullable(link);
  }

  /** Returns the driver's name. */
  String startDriver(Plan plan, int attempt, Map<String, String> keys) throws IOException {
    String token = DriverPoller.newToken();
    int port = freePort();
    attemptVariables.clear();
    attemptVariables.putAll(keys);
    attemptVariables.put(Env.TOKEN, token);
    attemptVariables.put(Env.DRIVER_PORT, Integer.toString(port));
    String name = "driver-" + attempt;
    start(plan, new Key(Role.DRIVER, attempt, 0), name, attemptVariables);
    link = DriverPoller.open(Launcher.LOOPBACK, port, token, launcher.onChange());
    return name;
  }

  void startExecutor(Plan plan, int attempt, int id) throws IOException {
    Map<String, String> variables = new HashMap<>(attemptVariables);
    variables.put(Env.DRIVER_HOST, Launcher.LOOPBACK);
    variables.put(Env.EXECUTOR_ID, Integer.toString(id));
    variables.put(Env.NODE, "localhost");
    start(plan, new Key(Role.EXECUTOR, attempt, id), "executor-" + attempt + "-" + id, variables);
  }

  void stop(JobProcess process, Duration grace) {
    requireNonNull(started.get(key(process))).stop(grace);
  }

  /** Stops a process; once it has ended, forgets it. */
  void remove(JobProcess process) throws IOException {
    if (process.ended()) {
      started.remove(key(process));
      forget(process.name());
    } else {
      stop(process, Duration.ZERO);
    }
  }

  void closeLink() {
    link().ifPresent(DriverPoller::close);
    link = null;
  }

  @Override
  public void close() throws IOException {
    closeLink();
    started.values().forEach(LocalProcess::kill);
    for (LocalProcess process : started.values()) {
      try {
        process.await();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        return;
      }
      forget(process.name());
    }
  }

  private void start(Plan plan, Key key, String name, Map<String, String> variables)
      throws IOException {
    LocalProcess process = launcher.start(plan, key.role, name, key.attempt, variables);
    started.put(key, process);
    launcher.work().replace(launcher.work().pid(name), (process.pid() + "\n").getBytes(UTF_8));
  }

  /** The id of a process that has ended may be given to another. */
  private void forget(String name) throws IOException {
    Files.deleteIfExists(launcher.work().pid(name));
    launcher.work().dropScratch(name);
  }

  private static Key key(JobProcess process) {
    return new Key(process.role(), process.attempt(), process.id());
  }

  /** Below the ports that the kernel hands out, so that none of Spark's can take it meanwhile. */
  private static int freePort() throws IOException {
    Random random = new Random();
    for (int tries = 1; ; tries++) {
      try (ServerSocket socket =
          new ServerSocket(20_000 + random.nextInt(12_000), 1, InetAddress.getLoopbackAddress())) {
        return socket.getLocalPort();
      } catch (IOException e) {
        if (tries == 50) {
          throw e;
        }
      }
    }
  }
}

package dev.hearth.operator.local;

import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.plan.Role;
import dev.hearth.operator.plan.SearchPaths;
import dev.hearth.protocol.Env;
import dev.hearth.protocol.Json;
import dev.hearth.protocol.Launch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Starts a job's JVMs. */
record Launcher(Plan plan, LocalPlan localPlan, WorkDir work, Runnable onChange) {
  static final String LOOPBACK = "127.0.0.1";

  private static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();

  LocalProcess start(Plan sized, Role role, String name, int attempt, Map<String, String> variables)
      throws IOException {
    Path scratch = prepare(name, sized.launch(attempt));
    List<String> command =
        SearchPaths.of(sized, role)
            .command(
                localPlan.runtime(),
                home ->
                    sized
                        .jvm(role)
                        .command(JAVA, home, scratch.toString(), launchFile(scratch).toString()));
    return start(name, command, role == Role.DRIVER ? localPlan.folder() : scratch, variables);
  }

  LocalProcess startTool(String main, String name, Launch launch, Map<String, String> variables)
      throws IOException {
    Path scratch = prepare(name, launch);
    return start(
        name,
        SearchPaths.of(plan, Role.DRIVER)
            .command(
                localPlan.runtime(),
                home ->
                    plan.driver()
                        .toolCommand(
                            main, JAVA, home, scratch.toString(), launchFile(scratch).toString())),
        scratch,
        variables);
  }

  private Path prepare(String name, Launch launch) throws IOException {
    Path scratch = work.scratch(name);
    WorkDir.deleteTree(scratch);
    Files.write(launchFile(Files.createDirectories(scratch)), Json.write(launch));
    return scratch;
  }

  private LocalProcess start(
      String name, List<String> command, Path directory, Map<String, String> variables)
      throws IOException {
    Path terminationLog = work.scratch(name).resolve("last-words");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(directory.toFile())
            .redirectErrorStream(true)
            .redirectOutput(work.log(name).toFile());
    Map<String, String> env = builder.environment();
    env.keySet().removeIf(variable -> variable.startsWith("HEARTH_"));
    env.put("SPARK_LOCAL_IP", LOOPBACK);
    env.putAll(plan.env());
    env.putAll(variables);
    for (String folder : List.of("SPARK_CONF_DIR", "HADOOP_CONF_DIR", "YARN_CONF_DIR")) {
      env.computeIfPresent(folder, (unused, path) -> localPlan.searchPath(path));
    }
    if (localPlan.sparkHome() != null) {
      env.put("SPARK_HOME", localPlan.sparkHome().toString());
    } else {
      env.remove("SPARK_HOME");
    }
    // A bundle can be larger than a variable may be.
    if (variables.containsKey(Env.S3_CA)) {
      env.put(
          Env.S3_CA,
          Files.writeString(work.scratch(name).resolve("ca.crt"), variables.get(Env.S3_CA))
              .toString());
    }
    env.put(Env.HOST, LOOPBACK);
    env.put(Env.SCRATCH, work.scratch(name).toString());
    env.put(Env.TERMINATION_LOG, terminationLog.toString());
    env.put(Env.PARENT_PID, Long.toString(ProcessHandle.current().pid()));
    Process process = builder.start();
    process.getOutputStream().close();
    var unused = process.onExit().thenRun(onChange);
    return new LocalProcess(name, process, work.log(name), terminationLog);
  }

  private static Path launchFile(Path scratch) {
    return scratch.resolve("launch.json");
  }
}

package dev.hearth.operator.local;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hearth.operator.plan.Digests;
import dev.hearth.operator.plan.Home;
import dev.hearth.operator.plan.Role;
import dev.hearth.protocol.Launch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * The files by which a user's Spark starts quickly on this machine. In a pod, java.sh does what
 * this class does.
 *
 * @param home Hearth's
 */
public record PreparedFolder(Path home, Path sparkHome) {

  /** In the user's cache, one for each Spark and JVM. */
  public Path path() {
    Path cache =
        Optional.ofNullable(System.getenv("XDG_CACHE_HOME"))
            .filter(folder -> folder.startsWith("/"))
            .map(Path::of)
            .orElse(Path.of(System.getProperty("user.home"), ".cache"));
    String owner = sparkHome + "\n" + Launcher.JAVA;
    return cache
        .resolve("hearth/prepared")
        .resolve(Digests.of(owner.getBytes(UTF_8)).substring(0, 16));
  }

  /** Makes or replaces it, and gives the exit code of the program that does so. */
  public int prepare() throws IOException, InterruptedException {
    ProcessBuilder builder =
        new ProcessBuilder(
            Launcher.JAVA,
            "-XX:TieredStopAtLevel=1",
            "-jar",
            home.resolve(Launch.PREPARE_JAR).toString(),
            path().toString());
    builder.environment().put("SPARK_HOME", sparkHome.toString());
    return builder.inheritIO().start().waitFor();
  }

  /** Has a JVM start from it, in place of the agent, if it fits. If not, the JVM's log says why. */
  void applyTo(ProcessBuilder jvm, Role role) throws IOException {
    Home runtime = Home.local(home);
    List<String> agentOptions = runtime.agentOptions();
    List<String> command = new ArrayList<>(jvm.command());
    int agent = Collections.indexOfSubList(command, agentOptions);
    if (agent >= 0 && Files.isDirectory(path()) && fits(jvm, runtime.runtimeJar())) {
      command.subList(agent, agent + agentOptions.size()).clear();
      command.add(agent, "@" + path().resolve(role.word() + ".options"));
      jvm.command(command);
    }
  }

  private boolean fits(ProcessBuilder jvm, String runtime) throws IOException {
    ProcessBuilder check =
        new ProcessBuilder(
                Launcher.JAVA,
                "-Xmx64m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "--add-opens=java.base/java.util=ALL-UNNAMED",
                "-cp",
                runtime,
                Launch.PREPARED_CHECK_MAIN,
                path().toString())
            .directory(jvm.directory())
            .redirectErrorStream(true)
            .redirectOutput(jvm.redirectOutput());
    check.environment().clear();
    check.environment().putAll(jvm.environment());
    // What the job gives a JVM through variables is for the job's JVM alone.
    List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS")
        .forEach(check.environment()::remove);
    return check.start().onExit().join().exitValue() == 0;
  }
}

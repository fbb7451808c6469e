package dev.hearth.runtime.build;

import com.sun.net.httpserver.HttpServer;
import dev.hearth.protocol.CachePolicy;
import dev.hearth.protocol.CheckpointPolicy;
import dev.hearth.protocol.Env;
import dev.hearth.protocol.Json;
import dev.hearth.protocol.Launch;
import dev.hearth.protocol.Level;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/**
 * Runs a small job on a real driver and executor, each of which archives its classes as it exits.
 *
 * @param options the JVMs' options that give the class path
 * @param program the jar that holds {@link TrainingJob}
 */
record Training(Path home, Path archives, Path java, List<String> options, Path program) {
  static final List<String> ROLES = List.of("driver", "executor");
  private static final String LOOPBACK = "127.0.0.1";
  private static final Pattern OWN_SETTINGS =
      Pattern.compile(
          "(HADOOP|YARN)_CONF_DIR|SPARK_(\\w+_)?CLASSPATH|SPARK_LOCAL_DIRS|(HEARTH|AWS)_.*|(JDK|_)?_?JAVA_(TOOL_)?OPTIONS");

  static boolean isSkipped() {
    return Boolean.getBoolean("training.skip");
  }

  static void discard(Path archives) throws IOException {
    for (String role : ROLES) {
      Files.deleteIfExists(archive(archives, role));
    }
  }

  static Path archive(Path archives, String role) {
    return archives.resolve(role + ".jsa");
  }

  void run() throws IOException, InterruptedException {
    Path scratch = Files.createTempDirectory("hearth-training");
    HttpServer store = InMemoryS3Server.start();
    List<Process> jvms = new ArrayList<>();
    try {
      Files.write(
          scratch.resolve("launch.json"),
          Json.write(launch(scratch, store.getAddress().getPort())));
      int port = freePort();
      for (String role : ROLES) {
        jvms.add(start(role, scratch, port));
      }
      // Either would wait for ever for the other, if that has failed. So the first to end is
      // checked first.
      Process first =
          jvms.get(0)
              .onExit()
              .applyToEither(jvms.get(1).onExit(), ended -> ended)
              .completeOnTimeout(jvms.get(0), 5, TimeUnit.MINUTES)
              .join();
      requireSuccess(first, ROLES.get(jvms.indexOf(first)), scratch);
      for (int i = 0; i < jvms.size(); i++) {
        requireSuccess(jvms.get(i), ROLES.get(i), scratch);
      }
    } finally {
      jvms.forEach(jvm -> jvm.destroyForcibly().onExit().join());
      store.stop(0);
      Folders.deleteTree(scratch);
      Folders.deleteTree(home.resolve("work"));
    }
  }

  private static void requireSuccess(Process jvm, String role, Path scratch)
      throws IOException, InterruptedException {
    if (!jvm.waitFor(5, TimeUnit.MINUTES) || jvm.exitValue() != 0) {
      throw new IOException(
          "The job that makes the class-data archives failed; -Dtraining.skip=true leaves it out. The %s said:%n%s"
              .formatted(role, Files.readString(scratch.resolve(role + ".log"))));
    }
  }

  private Launch launch(Path scratch, int storePort) {
    return new Launch(
        1,
        new Launch.Program(
            program.toString(),
            TrainingJob.class.getName(),
            List.of(scratch.resolve("table").toString())),
        Map.of(
            "spark.serializer",
            "org.apache.spark.serializer.KryoSerializer",
            "spark.sql.shuffle.partitions",
            "2",
            "spark.ui.port",
            "0",
            "spark.files.overwrite",
            "true"),
        Set.of(),
        1,
        0,
        new CachePolicy(Level.AS_CODED, List.of(), false),
        new CheckpointPolicy(
            "s3a://training/job",
            new CheckpointPolicy.S3(
                "http://" + LOOPBACK + ":" + storePort, "us-east-1", true, Map.of()),
            CheckpointPolicy.Mode.AS_CODED,
            false,
            true,
            null,
            ""));
  }

  private Process start(String role, Path scratch, int port) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                java.toString(),
                "@" + home.resolve("jvm.options"),
                "-Xmx1g",
                "-XX:+UseG1GC",
                "-XX:TieredStopAtLevel=1",
                "-XX:ArchiveClassesAtExit=" + archive(archives, role)));
    command.addAll(options);
    command.add(role.equals("driver") ? Launch.DRIVER_MAIN : Launch.EXECUTOR_MAIN);
    command.add(scratch.resolve("launch.json").toString());
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(Files.createDirectories(home.resolve("work")).toFile())
            .redirectErrorStream(true)
            .redirectOutput(scratch.resolve(role + ".log").toFile());
    // An image's own settings may name servers, which training must not call.
    builder.environment().keySet().removeIf(OWN_SETTINGS.asMatchPredicate());
    builder.environment().put("SPARK_CONF_DIR", scratch.resolve("none").toString());
    builder
        .environment()
        .putAll(
            Map.of(
                Env.TOKEN,
                scratch.getFileName().toString(),
                Env.HOST,
                LOOPBACK,
                "SPARK_LOCAL_IP",
                LOOPBACK,
                Env.DRIVER_HOST,
                LOOPBACK,
                Env.DRIVER_PORT,
                Integer.toString(port),
                Env.EXECUTOR_ID,
                "1",
                Env.SCRATCH,
                scratch.resolve(role).toString(),
                Env.PARENT_PID,
                Long.toString(ProcessHandle.current().pid()),
                Env.S3_ACCESS_KEY,
                "training",
                Env.S3_SECRET_KEY,
                "training"));
    return builder.start();
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}

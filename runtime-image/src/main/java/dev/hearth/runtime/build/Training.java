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
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/**
 * Runs a small job on a real driver and executor, each of which archives its classes as it exits.
 */
record Training(Path home, Path archives, Path java, String classPath) {
  private static final List<String> ROLES = List.of("driver", "executor");
  private static final String LOOPBACK = "127.0.0.1";

  static void discard(Path archives) throws IOException {
    for (String role : ROLES) {
      Files.deleteIfExists(archives.resolve(role + ".jsa"));
    }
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
      // The executor first: the driver would wait for ever for one that has failed.
      for (int i = jvms.size() - 1; i >= 0; i--) {
        if (!jvms.get(i).waitFor(5, TimeUnit.MINUTES) || jvms.get(i).exitValue() != 0) {
          throw new IOException(
              "Training failed; -Dtraining.skip builds without it. The "
                  + ROLES.get(i)
                  + " said:\n"
                  + Files.readString(scratch.resolve(ROLES.get(i) + ".log")));
        }
      }
    } finally {
      jvms.forEach(Process::destroyForcibly);
      store.stop(0);
      Stream.of(scratch, home.resolve("work")).map(Path::toFile).forEach(FileUtils::deleteQuietly);
    }
  }

  private Launch launch(Path scratch, int storePort) {
    return new Launch(
        1,
        new Launch.Program(
            Objects.requireNonNull(System.getProperty("training.jar")),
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
    ProcessBuilder builder =
        new ProcessBuilder(
                java.toString(),
                "@" + home.resolve("jvm.options"),
                "-Xmx1g",
                "-XX:+UseG1GC",
                "-XX:TieredStopAtLevel=1",
                "-XX:ArchiveClassesAtExit=" + archives.resolve(role + ".jsa"),
                "-cp",
                classPath,
                role.equals("driver") ? Launch.DRIVER_MAIN : Launch.EXECUTOR_MAIN,
                scratch.resolve("launch.json").toString())
            .directory(Files.createDirectories(home.resolve("work")).toFile())
            .redirectErrorStream(true)
            .redirectOutput(scratch.resolve(role + ".log").toFile());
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

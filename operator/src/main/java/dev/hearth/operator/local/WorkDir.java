package dev.hearth.operator.local;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.hearth.api.Phase;
import dev.hearth.api.SparkJob;
import dev.hearth.api.SparkJobStatus;
import dev.hearth.operator.manifest.Formats;
import dev.hearth.operator.plan.Names;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The folder that holds a local job's logs, checkpoints and state. One run has it at a time. */
public final class WorkDir implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(WorkDir.class);

  private final Path root;
  private final FileChannel lock;

  private WorkDir(Path root, FileChannel lock) {
    this.root = root;
    this.lock = lock;
  }

  public static WorkDir open(Path folder) throws IOException {
    Path root = Files.createDirectories(folder).toRealPath();
    if (root.toString().contains(":")) {
      throw new IOException("Hadoop cannot use a path with a colon");
    }
    FileChannel lock =
        FileChannel.open(root.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    if (lock.tryLock() == null) {
      lock.close();
      throw new IOException("another hearth run is using it");
    }
    for (String name : List.of("logs", "pids", "processes")) {
      Files.createDirectories(root.resolve(name));
    }
    return new WorkDir(root, lock);
  }

  /**
   * Gives a job its UID. One that did not succeed here before keeps its UID, and so its checkpoint
   * folder, and numbers its attempts on from the last.
   */
  public SparkJob adopt(SparkJob job) throws IOException {
    ObjectMeta meta = job.getMetadata();
    meta.setNamespace(requireNonNullElse(meta.getNamespace(), "default"));
    meta.setGeneration(1L);
    meta.setUid(UUID.randomUUID().toString());
    if (!Files.exists(status())) {
      return job;
    }
    JsonNode last = Formats.JSON.readTree(status().toFile());
    String uid = last.at("/metadata/uid").asText();
    if (!uid.matches("[-0-9a-f]{36}")
        || !last.at("/metadata/name").asText().equals(meta.getName())
        || last.at("/status/phase").asText().equals(Phase.SUCCEEDED.word())) {
      return job;
    }
    meta.setUid(uid);
    ObjectNode status =
        JsonNodeFactory.instance.objectNode().put("attempt", last.at("/status/attempt").asInt());
    return job.withStatus(Formats.JSON.treeToValue(status, SparkJobStatus.class));
  }

  public Path root() {
    return root;
  }

  public Path log(String process) {
    return root.resolve("logs").resolve(process + ".log");
  }

  Path pid(String process) {
    return root.resolve("pids").resolve(process);
  }

  Path scratch(String process) {
    return root.resolve("processes").resolve(process);
  }

  Path checkpoints(Names names) {
    return root.resolve("checkpoints").resolve(names.folder());
  }

  void save(SparkJob job) throws IOException {
    replace(status(), Formats.JSON.writeValueAsBytes(job));
  }

  /** Writes a file so that a reader never sees half of it. */
  void replace(Path file, byte[] content) throws IOException {
    Files.move(
        Files.write(root.resolve("next.tmp"), content), file, StandardCopyOption.ATOMIC_MOVE);
  }

  /** Deletes what a process has left. A folder that resists is no reason to end the job. */
  void dropScratch(String process) {
    try {
      deleteTree(scratch(process));
    } catch (IOException e) {
      LOG.warn("{} was left behind; delete it by hand. Cause: {}", scratch(process), e.toString());
    }
  }

  /**
   * Deletes a folder and all in it, following no link. Others may be at it too: Spark deletes with
   * an {@code rm} process, which can outlive its JVM.
   */
  static void deleteTree(Path folder) throws IOException {
    Files.walkFileTree(
        folder,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes)
              throws IOException {
            Files.deleteIfExists(file);
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFileFailed(Path file, IOException failure)
              throws IOException {
            if (failure instanceof NoSuchFileException) {
              return FileVisitResult.CONTINUE;
            }
            throw failure;
          }

          @Override
          public FileVisitResult postVisitDirectory(Path directory, @Nullable IOException failure)
              throws IOException {
            Files.deleteIfExists(directory);
            return FileVisitResult.CONTINUE;
          }
        });
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }

  private Path status() {
    return root.resolve("status.json");
  }
}

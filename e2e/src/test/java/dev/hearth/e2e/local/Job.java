package dev.hearth.e2e.local;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.hearth.e2e.spark.SparkUnderTest;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A manifest under construction, and the folder that its runs share. */
public final class Job {
  public static final Path ROOT = Path.of(System.getProperty("hearth.root"));
  public static final Path TEST_JAR =
      ROOT.resolve("e2e/target/hearth-e2e-" + System.getProperty("hearth.version") + ".jar");

  private static final YAMLMapper YAML = new YAMLMapper();

  final Path folder;
  final List<String> options = new ArrayList<>();
  final Map<String, String> environment = new HashMap<>();
  private final ObjectNode manifest;

  private Job(Path folder, String yaml) {
    this.folder = folder;
    this.manifest = (ObjectNode) parse(yaml);
    // The optimizing compiler takes most of the time of a job this short.
    environment.put("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1");
    SparkUnderTest.CURRENT.guestHome().ifPresent(this::onSpark);
  }

  /** With one small executor. */
  public static Job in(Path folder) {
    return new Job(
        folder,
        """
        apiVersion: hearth.dev/v1
        kind: SparkJob
        metadata: {name: test}
        spec:
          driver: {memory: 1Gi}
          executors: {count: 1, memory: 1Gi}
          sparkConf: {spark.sql.shuffle.partitions: "2"}
        """);
  }

  public static Job of(Path folder, Class<?> main, Object... args) {
    return in(folder)
        .with("application.file", TEST_JAR.toString())
        .with("application.mainClass", main.getName())
        .args(args);
  }

  public static Job example(Path folder, String name) throws IOException {
    return from(folder, ROOT.resolve("examples/" + name + ".yaml"));
  }

  public static Job from(Path folder, Path manifest) throws IOException {
    return new Job(folder, Files.readString(manifest));
  }

  public Job args(Object... args) {
    return with("application.args", Arrays.stream(args).map(String::valueOf).toList());
  }

  /** Sets a field of the spec, by its dotted path. */
  public Job with(String path, Object value) {
    int dot = path.lastIndexOf('.');
    manifest
        .withObject("/spec" + (dot < 0 ? "" : "/" + path.substring(0, dot).replace('.', '/')))
        .set(path.substring(dot + 1), YAML.valueToTree(value));
    return this;
  }

  public Job withYaml(String path, String yaml) {
    return with(path, parse(yaml));
  }

  public Job conf(String key, Object value) {
    manifest.withObject("/spec/sparkConf").put(key, value.toString());
    return this;
  }

  public Job env(String name, String value) {
    environment.put(name, value);
    return this;
  }

  /** Lets the JVMs compile as they do for users. */
  public Job atFullSpeed() {
    environment.remove("JAVA_TOOL_OPTIONS");
    return this;
  }

  /** Runs it on another Spark than Hearth's own, through the agent. */
  public Job onSpark(Path home) {
    options.addAll(List.of("--spark-home", home.toString()));
    return this;
  }

  public Job storedIn(String yaml) {
    return usingStorage().withYaml("checkpoint.storage", yaml);
  }

  public Job usingStorage() {
    options.add("--use-storage");
    return this;
  }

  /** Gives the manifest's file. */
  public Path save() {
    try {
      return Files.writeString(
          Files.createDirectories(folder).resolve("job.json"), manifest.toString());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Run start() {
    try {
      return new Run(this, save());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Run succeeds() {
    return start().endsWith(0);
  }

  public Run fails() {
    return start().endsWith(1);
  }

  /** How often the job has called {@code Facts.count} with this name, over all attempts. */
  public long count(String name) {
    return folder.resolve(name + ".count").toFile().length();
  }

  private static JsonNode parse(String yaml) {
    try {
      return YAML.readTree(yaml);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

package dev.hearth.operator.manifest;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.hearth.api.SparkJob;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;

/**
 * A SparkJob from a file.
 *
 * @param folder where its relative paths start
 */
public record Manifest(SparkJob job, Path folder, List<String> warnings) {
  /** The API server stores no larger object. */
  private static final int LARGEST_FILE = 3 << 19;

  private static final String METADATA =
      """
      {"type": "object", "required": ["name"], "properties": {
        "name": {"type": "string", "maxLength": 253, "description": "Use lower-case letters, digits, - and dots.",
                 "pattern": "^[a-z0-9]([-a-z0-9]*[a-z0-9])?([.][a-z0-9]([-a-z0-9]*[a-z0-9])?)*$"},
        "namespace": {"type": "string", "maxLength": 63, "description": "Use lower-case letters, digits and -.",
                      "pattern": "^[a-z0-9]([-a-z0-9]*[a-z0-9])?$"},
        "labels": {"type": "object"}, "annotations": {"type": "object"}}}
      """;

  /** What a cluster adds, so that the output of {@code kubectl get} can be run again. */
  private static final List<String> ADDED_BY_SERVER =
      List.of(
          "uid",
          "resourceVersion",
          "generation",
          "creationTimestamp",
          "finalizers",
          "managedFields",
          "ownerReferences",
          "generateName");

  private static final JsonNode SCHEMA = schema();

  /** Reads a file, or standard input for "-". */
  public static Manifest read(Path file) throws ManifestException {
    boolean standardInput = file.toString().equals("-");
    try (InputStream in = standardInput ? System.in : Files.newInputStream(file)) {
      return parse(
          standardInput ? "standard input" : file.toString(),
          in.readNBytes(LARGEST_FILE + 1),
          requireNonNull(file.toAbsolutePath().getParent()).normalize());
    } catch (NoSuchFileException e) {
      throw new ManifestException(file + ": no such file");
    } catch (IOException e) {
      throw new ManifestException(file + ": cannot be read: " + e.getMessage());
    }
  }

  public static Manifest parse(String file, byte[] bytes, Path folder) throws ManifestException {
    if (bytes.length > LARGEST_FILE) {
      throw new ManifestException(
          file + ": is larger than 1.5 MiB, the most that Kubernetes stores; is it the manifest?");
    }
    Document document = theJob(file, Document.parse(file, Encodings.decode(file, bytes)));
    ObjectNode root = (ObjectNode) document.root();
    root.remove("status");
    if (root.get("metadata") instanceof ObjectNode metadata) {
      if (!metadata.has("name") && metadata.path("generateName").isTextual()) {
        metadata.put("name", metadata.get("generateName").asText() + "local");
      }
      metadata.remove(ADDED_BY_SERVER);
    }
    SchemaCheck check = new SchemaCheck(document);
    check.check("", root, SCHEMA);
    if (!check.mistakes.isEmpty()) {
      throw new ManifestException(check.mistakes.stream().limit(20).collect(joining("\n")));
    }
    try {
      return new Manifest(Formats.JSON.treeToValue(root, SparkJob.class), folder, check.warnings);
    } catch (JsonProcessingException e) {
      throw new ManifestException(document.at("metadata", "labels and annotations must be text"));
    }
  }

  private static Document theJob(String file, List<Document> documents) throws ManifestException {
    List<Document> jobs =
        documents.stream()
            .filter(document -> document.root().path("kind").asText().equals("SparkJob"))
            .toList();
    if (jobs.size() > 1) {
      throw new ManifestException(
          jobs.get(1).at("kind", "a second SparkJob; put each in a file of its own"));
    }
    if (jobs.isEmpty()) {
      throw new ManifestException(
          file
              + ": holds no SparkJob; it must start with \"apiVersion: hearth.dev/v1\" and \"kind: SparkJob\"");
    }
    return jobs.get(0);
  }

  private static JsonNode schema() {
    try (InputStream crd = requireNonNull(SparkJob.class.getResourceAsStream("crd.yaml"))) {
      ObjectNode schema =
          Formats.YAML.readTree(crd).withObject("/spec/versions/0/schema/openAPIV3Schema");
      ObjectNode fields = schema.withObjectProperty("properties");
      fields.putObject("apiVersion").put("type", "string").put("pattern", "hearth.dev/v1");
      fields.putObject("kind").put("type", "string");
      fields.set("metadata", Formats.JSON.readTree(METADATA));
      schema.withArrayProperty("required").add("apiVersion").add("metadata");
      return schema;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

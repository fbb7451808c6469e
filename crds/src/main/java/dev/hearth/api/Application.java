package dev.hearth.api;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.databind.JsonNode;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The job's code. */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
@ValidationRule(
    value = "[has(self.file), has(self.python), has(self.sql)].exists_one(given, given)",
    message = "give one of file, python and sql")
public record Application(
    @JsonPropertyDescription(
            "A .jar, .py or .sql file: a path in the image, or a URI. For hearth run, a relative path starts at the manifest.")
        @Size(min = 1, max = 2048)
        @Nullable String file,
    @JsonPropertyDescription("In place of file: a PySpark program's text.")
        @Size(min = 1, max = 262_144)
        @Nullable String python,
    @JsonPropertyDescription("In place of file: SQL statements, separated by semicolons.")
        @Size(min = 1, max = 262_144)
        @Nullable String sql,
    @JsonPropertyDescription(
            "For a jar, the class whose main method runs. Default: the jar's Main-Class.")
        @Size(min = 1, max = 512)
        @Nullable String mainClass,
    @JsonPropertyDescription(
            "The program's arguments: text, numbers or booleans. They arrive unexpanded.")
        @Size(max = 1024)
        List<JsonNode> args,
    @JsonPropertyDescription("Further jars, as paths or URIs.") @Size(max = 256) List<String> jars,
    @JsonPropertyDescription("Python modules and archives (.py, .zip, .egg), as paths or URIs.")
        @Size(max = 256)
        List<String> pyFiles,
    @JsonPropertyDescription("Files to give every executor, as paths or URIs.") @Size(max = 256)
        List<String> files,
    @JsonPropertyDescription(
            "Maven coordinates, as group:artifact:version. The driver fetches them.")
        @Size(max = 256)
        List<String> packages,
    @JsonPropertyDescription(
            "Archives (.zip, .tar.gz, .tgz, .tar, .jar) to unpack in the working folder of the driver and of every executor, as paths or URIs. env.tar.gz#env unpacks to the folder env.")
        @Size(max = 256)
        List<String> archives) {
  public Application {
    archives = requireNonNullElse(archives, List.of());
    args = requireNonNullElse(args, List.of());
    jars = requireNonNullElse(jars, List.of());
    pyFiles = requireNonNullElse(pyFiles, List.of());
    files = requireNonNullElse(files, List.of());
    packages = requireNonNullElse(packages, List.of());
  }

  /** An application without archives. */
  public Application(
      @Nullable String file,
      @Nullable String python,
      @Nullable String sql,
      @Nullable String mainClass,
      List<JsonNode> args,
      List<String> jars,
      List<String> pyFiles,
      List<String> files,
      List<String> packages) {
    this(file, python, sql, mainClass, args, jars, pyFiles, files, packages, List.of());
  }
}

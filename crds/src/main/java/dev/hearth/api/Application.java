package dev.hearth.api;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.databind.JsonNode;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The job's code. */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
public record Application(
    @Required
        @JsonPropertyDescription(
            "The job's jar: a path in the image, or a URI. For hearth run, a relative path starts at the manifest.")
        @Size(min = 1, max = 2048)
        String file,
    @JsonPropertyDescription("The class whose main method runs. Default: the jar's Main-Class.")
        @Size(min = 1, max = 512)
        @Nullable String mainClass,
    @JsonPropertyDescription(
            "The program's arguments: text, numbers or booleans. They arrive unexpanded.")
        @Size(max = 1024)
        List<JsonNode> args) {

  public Application {
    args = requireNonNullElse(args, List.of());
  }
}

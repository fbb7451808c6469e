package dev.hearth.api;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.databind.JsonNode;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import org.jspecify.annotations.Nullable;

/** The part of a container's environment that a job can set, in Kubernetes' own shape. */
public final class Environment {
  private Environment() {}

  /** A Secret or ConfigMap in the job's namespace. */
  public record Named(
      @Required @JsonPropertyDescription("Its name.") @Pattern(Spellings.OBJECT_NAME)
          String name) {}

  /** One variable. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Variable(
      @Required
          @JsonPropertyDescription(
              "The variable's name. Those that start with HEARTH_ are reserved.")
          @Size(max = 256)
          @Pattern("^[-._a-zA-Z][-._a-zA-Z0-9]*$")
          String name,
      @JsonPropertyDescription("Text, a number or a boolean.") @Nullable JsonNode value,
      @JsonPropertyDescription("Where the value comes from, in place of value.")
          @Nullable ValueFrom valueFrom) {}

  /** Where one value is kept. */
  @JsonInclude(JsonInclude.Include.NON_EMPTY)
  @ValidationRule(
      value = "has(self.secretKeyRef) != has(self.configMapKeyRef)",
      message = "give one of secretKeyRef and configMapKeyRef")
  public record ValueFrom(
      @JsonPropertyDescription("A key of a Secret.") @Nullable Key secretKeyRef,
      @JsonPropertyDescription("A key of a ConfigMap.") @Nullable Key configMapKeyRef) {}

  /** One key of a Secret or ConfigMap. */
  @JsonInclude(JsonInclude.Include.NON_EMPTY)
  public record Key(
      @Required @JsonPropertyDescription("The object's name.") @Pattern(Spellings.OBJECT_NAME)
          String name,
      @Required @JsonPropertyDescription("The key in it.") @Size(min = 1, max = 253) String key,
      @JsonPropertyDescription("Whether the key may be missing.") @Nullable Boolean optional) {}

  /** Many variables at once. */
  @JsonInclude(JsonInclude.Include.NON_EMPTY)
  @ValidationRule(
      value = "has(self.secretRef) != has(self.configMapRef)",
      message = "give one of secretRef and configMapRef")
  public record Source(
      @JsonPropertyDescription("A Secret.") @Nullable Named secretRef,
      @JsonPropertyDescription("A ConfigMap.") @Nullable Named configMapRef,
      @JsonPropertyDescription("Goes before each variable's name.") @Size(max = 256)
          @Nullable String prefix) {}
}

package dev.hearth.api;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Default;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The policy for cached datasets. */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
public record Persistence(
    @JsonPropertyDescription(
            "The level of every cached dataset: one of Spark's, AUTO, or AS_CODED.")
        @Pattern(Spellings.LEVEL)
        @Size(max = 40)
        @Default("AS_CODED")
        String level,
    @JsonPropertyDescription(
            "Kryo or Java. Default: Kryo where it gives the same values as Java, unless the code chooses.")
        @Pattern("^(?i)(Kryo|Java)$")
        @Nullable String serializer,
    @JsonPropertyDescription("Kryo's settings.") @Nullable Kryo kryo,
    @JsonPropertyDescription("Warn or Fail, when a dataset does not fit.")
        @Pattern("^(?i)(Warn|Fail)$")
        @Default("Warn")
        String onPartialCache,
    @JsonPropertyDescription("Exceptions for single datasets. The first that matches wins.")
        @Size(max = 64)
        List<Rule> rules) {

  static final Persistence DEFAULT = new Persistence("AS_CODED", null, null, "Warn", List.of());

  public Persistence {
    level = requireNonNullElse(level, "AS_CODED");
    onPartialCache = requireNonNullElse(onPartialCache, "Warn");
    rules = requireNonNullElse(rules, List.of());
  }

  /** Settings that the job's code cannot change once they are given here. */
  @JsonInclude(JsonInclude.Include.NON_EMPTY)
  public record Kryo(
      @JsonPropertyDescription("Classes to register.") @Size(max = 1024) List<String> classes,
      @JsonPropertyDescription("Whether a class that is not registered fails the job.")
          @Nullable Boolean registrationRequired,
      @JsonPropertyDescription(
              "The largest record that Kryo can write; below 2Gi. Default: 2047Mi.")
          @Pattern(Spellings.SIZE)
          @Nullable String maxBuffer) {

    public Kryo {
      classes = requireNonNullElse(classes, List.of());
    }
  }

  /** Matches a dataset when every glob that it gives does. */
  @JsonInclude(JsonInclude.Include.NON_EMPTY)
  @ValidationRule(value = "has(self.name) || has(self.callSite)", message = "give name or callSite")
  public record Rule(
      @JsonPropertyDescription("A glob (* and ?) over the dataset's or table's name.")
          @Size(min = 1, max = 256)
          @Nullable String name,
      @JsonPropertyDescription("A glob over the line that caches it, such as PageRank.java:42.")
          @Size(min = 1, max = 256)
          @Nullable String callSite,
      @JsonPropertyDescription("Its level. Default: persistence.level.")
          @Pattern(Spellings.LEVEL)
          @Size(max = 40)
          @Nullable String level,
      @JsonPropertyDescription(
              "Whether it also goes to checkpoint storage, and so outlives its executors.")
          @Default("false")
          boolean checkpoint) {}
}

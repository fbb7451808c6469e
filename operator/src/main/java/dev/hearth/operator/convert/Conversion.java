package dev.hearth.operator.convert;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.hearth.operator.plan.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A SparkApplication as a SparkJob.
 *
 * @param dropped the source's fields that were not carried over
 * @param notes what else the user should know
 */
public record Conversion(ObjectNode job, List<String> dropped, List<String> notes) {
  private static final Pattern SPARKS_CONTAINER =
      Pattern.compile("spark-kubernetes-(driver|executor)");

  /** Empty when the document belongs to neither operator. */
  public static Optional<Conversion> of(JsonNode application) {
    String version = application.path("apiVersion").asText();
    if (!(application.path("spec").deepCopy() instanceof ObjectNode spec)
        || !version.matches("(sparkoperator\\.k8s\\.io|spark\\.apache\\.org)/.*")) {
      return Optional.empty();
    }
    FieldMapper mapper = new FieldMapper(spec);
    if (version.startsWith("sparkoperator")) {
      KubeflowConverter.carry(mapper);
    } else {
      ApacheConverter.carry(mapper);
    }
    new ConfFields(mapper).carry();
    ObjectNode job =
        JsonNodeFactory.instance
            .objectNode()
            .put("apiVersion", "hearth.dev/v1")
            .put("kind", "SparkJob");
    if (application.path("metadata").deepCopy() instanceof ObjectNode metadata) {
      job.set(
          "metadata",
          metadata.retain("name", "generateName", "namespace", "labels", "annotations"));
      if (metadata.get("annotations") instanceof ObjectNode annotations) {
        annotations.remove("kubectl.kubernetes.io/last-applied-configuration");
      }
    }
    job.set("spec", mapper.to);
    List<String> dropped = new ArrayList<>();
    leftovers("spec", spec, dropped);
    return Optional.of(new Conversion(job, dropped, mapper.notes));
  }

  static void sparkVersion(FieldMapper mapper, String source) {
    String version = mapper.take(source).asText();
    if (version.matches("([0-2]|3\\.[0-4])(\\..*)?")) {
      mapper.notes.add(
          "The application is for Spark "
              + version
              + ", and Hearth needs 3.5 or 4. Build it for one of those, and change or remove image.");
    }
  }

  /** Both operators take the container of this name for Spark's, or else the first. */
  static void template(FieldMapper mapper, String source, String role) {
    JsonNode template = mapper.take(source);
    List<JsonNode> containers = template.at("/spec/containers").valueStream().toList();
    containers.stream()
        .filter(container -> SPARKS_CONTAINER.matcher(container.path("name").asText()).matches())
        .findAny()
        .or(() -> containers.stream().findFirst())
        .ifPresent(
            container -> {
              if (container instanceof ObjectNode spark) {
                spark.put("name", Plan.CONTAINER);
              }
            });
    mapper.put("/" + role + "/podTemplate", template);
  }

  private static void leftovers(String path, JsonNode node, List<String> found) {
    if (node.isObject()) {
      node.properties()
          .forEach(field -> leftovers(path + "." + field.getKey(), field.getValue(), found));
    } else if (!node.isNull() && !(node.isArray() && node.isEmpty())) {
      found.add(path);
    }
  }
}

package dev.hearth.operator.convert;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.List;
import java.util.regex.Pattern;

/** The fields of sparkoperator.k8s.io. */
final class KubeflowConverter {
  private static final List<String> POD_FIELDS =
      List.of(
          "nodeSelector",
          "affinity",
          "tolerations",
          "schedulerName",
          "priorityClassName",
          "initContainers",
          "hostAliases",
          "hostNetwork",
          "dnsConfig",
          "terminationGracePeriodSeconds");

  private KubeflowConverter() {}

  static void carry(FieldMapper mapper) {
    mapper.mapper("/mainApplicationFile", "/application/file");
    mapper.mapper("/mainClass", "/application/mainClass");
    mapper.mapper("/arguments", "/application/args");
    for (String list : List.of("jars", "pyFiles", "files", "packages")) {
      mapper.mapper("/deps/" + list, "/application/" + list);
    }
    mapper.mapper("/image", "/image");
    mapper.mapper("/imagePullPolicy", "/imagePullPolicy");
    mapper.mapper("/imagePullSecrets", "/imagePullSecrets", FieldMapper::named);
    mapper.mapper("/driver/serviceAccount", "/serviceAccountName");
    mapper.dropIf(
        "/executor/serviceAccount", Pattern.quote(mapper.to.path("serviceAccountName").asText()));
    mapper.mapper("/timeToLiveSeconds", "/ttlSecondsAfterFinished");
    mapper.mapper("/suspend", "/suspend");
    mapper.dropIf("/type", "Java|Scala|Python");
    mapper.dropIf("/mode", "cluster");
    mapper.dropIf("/pythonVersion", "3");
    Conversion.sparkVersion(mapper, "/sparkVersion");
    if (mapper.from.at("/restartPolicy/type").asText().equals("OnFailure")) {
      mapper.mapper("/restartPolicy/onFailureRetries", "/backoffLimit");
    }
    mapper.dropIf("/restartPolicy/type", "Never|OnFailure");

    mapper.mapper("/executor/instances", "/executors/count");
    mapper.mapper("/executor/cores", "/executors/slots");
    mapper.put("/executors/cpu", mapper.to.at("/executors/slots"));
    mapper.mapper("/driver/cores", "/driver/cpu");
    JsonNode volumes = mapper.take("/volumes");
    JsonNode nodeSelector = mapper.take("/nodeSelector");
    pod(mapper, "/driver/", "driver", volumes, nodeSelector);
    pod(mapper, "/executor/", "executors", volumes, nodeSelector);

    mapper
        .take("/hadoopConf")
        .properties()
        .forEach(
            setting -> setting(mapper, "spark.hadoop." + setting.getKey(), setting.getValue()));
    mapper
        .take("/dynamicAllocation")
        .properties()
        .forEach(
            setting ->
                setting(
                    mapper,
                    "spark.dynamicAllocation."
                        + setting
                            .getKey()
                            .replace("shuffleTrackingE", "shuffleTracking.e")
                            .replace("shuffleTrackingT", "shuffleTracking.t"),
                    setting.getValue()));
    if (mapper.from.at("/deps/repositories").isArray()) {
      setting(
          mapper,
          "spark.jars.repositories",
          TextNode.valueOf(
              mapper
                  .take("/deps/repositories")
                  .valueStream()
                  .map(JsonNode::asText)
                  .collect(joining(","))));
    }
  }

  private static void pod(
      FieldMapper mapper, String from, String role, JsonNode volumes, JsonNode nodeSelector) {
    String template = "/" + role + "/podTemplate";
    Conversion.template(mapper, from + "template", role);
    mapper.mapper(from + "coreRequest", "/" + role + "/cpu");
    mapper.mapper(from + "memory", "/" + role + "/heap", FieldMapper::size);
    mapper.mapper(from + "memoryOverhead", "/" + role + "/overhead", FieldMapper::size);
    mapper.mapper(from + "javaOptions", "/" + role + "/javaOptions", FieldMapper::options);
    mapper.mapper(from + "labels", template + "/metadata/labels");
    mapper.mapper(from + "annotations", template + "/metadata/annotations");
    mapper.put(template + "/spec/nodeSelector", nodeSelector);
    POD_FIELDS.forEach(field -> mapper.mapper(from + field, template + "/spec/" + field));
    mapper.mapper(from + "podSecurityContext", template + "/spec/securityContext");
    mapper.mapper(from + "sidecars", template + "/spec/containers");
    for (String field :
        List.of("env", "envFrom", "volumeMounts", "securityContext", "ports", "lifecycle")) {
      JsonNode value = mapper.take(from + field);
      if (!value.isMissingNode()) {
        mapper.spark(role).set(field, value);
      }
    }
    mapper
        .take(from + "envVars")
        .properties()
        .forEach(
            variable ->
                mapper
                    .spark(role)
                    .withArrayProperty("env")
                    .addObject()
                    .put("name", variable.getKey())
                    .put("value", variable.getValue().asText()));
    JsonNode limit = mapper.take(from + "coreLimit");
    if (!limit.isMissingNode()) {
      mapper.spark(role).withObject("/resources/limits").set("cpu", limit);
    }
    List<String> mounted =
        mapper.to.at(template).findValues("volumeMounts").stream()
            .flatMap(mounts -> mounts.findValuesAsText("name").stream())
            .toList();
    volumes
        .valueStream()
        .filter(volume -> mounted.contains(volume.path("name").asText()))
        .forEach(volume -> mapper.to.withArray(template + "/spec/volumes").add(volume));
  }

  private static void setting(FieldMapper mapper, String key, JsonNode value) {
    mapper.from.withObjectProperty("sparkConf").set(key, value);
  }
}

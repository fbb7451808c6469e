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
    mapper.map("/mainApplicationFile", "/application/file");
    mapper.map("/mainClass", "/application/mainClass");
    mapper.map("/arguments", "/application/args");
    for (String list : List.of("jars", "pyFiles", "files", "archives", "packages")) {
      mapper.map("/deps/" + list, "/application/" + list);
    }
    mapper.map("/image", "/image");
    mapper.map("/imagePullPolicy", "/imagePullPolicy");
    mapper.map("/imagePullSecrets", "/imagePullSecrets", FieldMapper::named);
    mapper.map("/driver/serviceAccount", "/serviceAccountName");
    mapper.dropIf(
        "/executor/serviceAccount", Pattern.quote(mapper.to.path("serviceAccountName").asText()));
    mapper.map("/timeToLiveSeconds", "/ttlSecondsAfterFinished");
    mapper.map("/suspend", "/suspend");
    mapper.dropIf("/type", "Java|Scala|Python");
    mapper.dropIf("/mode", "cluster");
    mapper.dropIf("/pythonVersion", "3");
    Conversion.sparkVersion(mapper, "/sparkVersion");
    if (mapper.from.at("/restartPolicy/type").asText().equals("OnFailure")) {
      mapper.map("/restartPolicy/onFailureRetries", "/backoffLimit");
    }
    mapper.dropIf("/restartPolicy/type", "Never|OnFailure");

    mapper.map("/executor/instances", "/executors/count");
    mapper.map("/executor/cores", "/executors/slots");
    mapper.put("/executors/cpu", mapper.to.at("/executors/slots"));
    mapper.map("/driver/cores", "/driver/cpu");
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
    mapper.map(from + "coreRequest", "/" + role + "/cpu");
    mapper.map(from + "memory", "/" + role + "/heap", FieldMapper::size);
    mapper.map(from + "memoryOverhead", "/" + role + "/overhead", FieldMapper::size);
    mapper.map(from + "javaOptions", "/" + role + "/javaOptions", FieldMapper::options);
    mapper.map(from + "labels", template + "/metadata/labels");
    mapper.map(from + "annotations", template + "/metadata/annotations");
    mapper.put(template + "/spec/nodeSelector", nodeSelector);
    POD_FIELDS.forEach(field -> mapper.map(from + field, template + "/spec/" + field));
    mapper.map(from + "podSecurityContext", template + "/spec/securityContext");
    mapper.map(from + "sidecars", template + "/spec/containers");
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

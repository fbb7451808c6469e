package dev.hearth.operator.convert;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.List;
import java.util.regex.Pattern;

/** The fields of sparkoperator.k8s.io. */
final class Kubeflow {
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

  private Kubeflow() {}

  static void carry(FieldMapper move) {
    move.move("/mainApplicationFile", "/application/file");
    move.move("/mainClass", "/application/mainClass");
    move.move("/arguments", "/application/args");
    for (String list : List.of("jars", "pyFiles", "files", "packages")) {
      move.move("/deps/" + list, "/application/" + list);
    }
    move.move("/image", "/image");
    move.move("/imagePullPolicy", "/imagePullPolicy");
    move.move("/imagePullSecrets", "/imagePullSecrets", FieldMapper::named);
    move.move("/driver/serviceAccount", "/serviceAccountName");
    move.dropIf(
        "/executor/serviceAccount", Pattern.quote(move.to.path("serviceAccountName").asText()));
    move.move("/timeToLiveSeconds", "/ttlSecondsAfterFinished");
    move.move("/suspend", "/suspend");
    move.dropIf("/type", "Java|Scala|Python");
    move.dropIf("/mode", "cluster");
    move.dropIf("/pythonVersion", "3");
    Conversion.sparkVersion(move, "/sparkVersion");
    if (move.from.at("/restartPolicy/type").asText().equals("OnFailure")) {
      move.move("/restartPolicy/onFailureRetries", "/backoffLimit");
    }
    move.dropIf("/restartPolicy/type", "Never|OnFailure");

    move.move("/executor/instances", "/executors/count");
    move.move("/executor/cores", "/executors/slots");
    move.put("/executors/cpu", move.to.at("/executors/slots"));
    move.move("/driver/cores", "/driver/cpu");
    JsonNode volumes = move.take("/volumes");
    JsonNode nodeSelector = move.take("/nodeSelector");
    pod(move, "/driver/", "driver", volumes, nodeSelector);
    pod(move, "/executor/", "executors", volumes, nodeSelector);

    move.take("/hadoopConf")
        .properties()
        .forEach(setting -> setting(move, "spark.hadoop." + setting.getKey(), setting.getValue()));
    move.take("/dynamicAllocation")
        .properties()
        .forEach(
            setting ->
                setting(
                    move,
                    "spark.dynamicAllocation."
                        + setting
                            .getKey()
                            .replace("shuffleTrackingE", "shuffleTracking.e")
                            .replace("shuffleTrackingT", "shuffleTracking.t"),
                    setting.getValue()));
    if (move.from.at("/deps/repositories").isArray()) {
      setting(
          move,
          "spark.jars.repositories",
          TextNode.valueOf(
              move.take("/deps/repositories")
                  .valueStream()
                  .map(JsonNode::asText)
                  .collect(joining(","))));
    }
  }

  private static void pod(
      FieldMapper move, String from, String role, JsonNode volumes, JsonNode nodeSelector) {
    String template = "/" + role + "/podTemplate";
    Conversion.template(move, from + "template", role);
    move.move(from + "coreRequest", "/" + role + "/cpu");
    move.move(from + "memory", "/" + role + "/heap", FieldMapper::size);
    move.move(from + "memoryOverhead", "/" + role + "/overhead", FieldMapper::size);
    move.move(from + "javaOptions", "/" + role + "/javaOptions", FieldMapper::options);
    move.move(from + "labels", template + "/metadata/labels");
    move.move(from + "annotations", template + "/metadata/annotations");
    move.put(template + "/spec/nodeSelector", nodeSelector);
    POD_FIELDS.forEach(field -> move.move(from + field, template + "/spec/" + field));
    move.move(from + "podSecurityContext", template + "/spec/securityContext");
    move.move(from + "sidecars", template + "/spec/containers");
    for (String field :
        List.of("env", "envFrom", "volumeMounts", "securityContext", "ports", "lifecycle")) {
      JsonNode value = move.take(from + field);
      if (!value.isMissingNode()) {
        move.spark(role).set(field, value);
      }
    }
    move.take(from + "envVars")
        .properties()
        .forEach(
            variable ->
                move.spark(role)
                    .withArrayProperty("env")
                    .addObject()
                    .put("name", variable.getKey())
                    .put("value", variable.getValue().asText()));
    JsonNode limit = move.take(from + "coreLimit");
    if (!limit.isMissingNode()) {
      move.spark(role).withObject("/resources/limits").set("cpu", limit);
    }
    List<String> mounted =
        move.to.at(template).findValues("volumeMounts").stream()
            .flatMap(mounts -> mounts.findValuesAsText("name").stream())
            .toList();
    volumes
        .valueStream()
        .filter(volume -> mounted.contains(volume.path("name").asText()))
        .forEach(volume -> move.to.withArray(template + "/spec/volumes").add(volume));
  }

  private static void setting(FieldMapper move, String key, JsonNode value) {
    move.from.withObjectProperty("sparkConf").set(key, value);
  }
}

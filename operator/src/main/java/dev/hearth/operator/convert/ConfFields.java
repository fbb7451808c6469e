package dev.hearth.operator.convert;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.hearth.api.OwnedSettings;
import dev.hearth.operator.plan.Role;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Moves the Spark settings that have a field in a SparkJob there, and the rest to sparkConf. */
record ConfFields(FieldMapper mapper) {

  void carry() {
    for (Role role : Role.values()) {
      String field = role == Role.DRIVER ? "/driver/" : "/executors/";
      setting(role.word() + ".memory", field + "heap", FieldMapper::size);
      setting(role.word() + ".memoryOverhead", field + "overhead", FieldMapper::size);
      setting(role.word() + ".extraJavaOptions", field + "javaOptions", FieldMapper::options);
      if (role == Role.EXECUTOR) {
        mapper.put(field + "slots", FieldMapper.number(mapper.from.at(path("executor.cores"))));
      }
      setting(role.word() + ".cores", field + "cpu", FieldMapper::number);
      setting("kubernetes." + role.word() + ".request.cores", field + "cpu", value -> value);
    }
    setting("executor.instances", "/executors/count", FieldMapper::number);
    setting("executor.pyspark.memory", "/executors/pythonMemory", FieldMapper::size);
    if (mapper.take(path("memory.offHeap.enabled")).asBoolean()) {
      setting(
          "memory.offHeap.size",
          "/executors/offHeap",
          value ->
              value.asText().matches("[0-9]{1,15}")
                  ? TextNode.valueOf((value.asLong() >> 20) + "m")
                  : value);
    }
    autoscale();
    if (mapper.to.at("/executors/count").asText().equals("0")) {
      mapper.notes.add(
          "With executors.count 0 the driver runs the tasks itself. Raise it to get executors.");
    }
    serializer();
    setting("jars", "/application/jars", FieldMapper::commaList);
    setting("files", "/application/files", FieldMapper::commaList);
    setting("submit.pyFiles", "/application/pyFiles", FieldMapper::commaList);
    setting("jars.packages", "/application/packages", FieldMapper::commaList);
    setting("kubernetes.container.image", "/image", value -> value);
    setting("kubernetes.container.image.pullPolicy", "/imagePullPolicy", value -> value);
    setting(
        "kubernetes.container.image.pullSecrets",
        "/imagePullSecrets",
        value -> FieldMapper.named(FieldMapper.commaList(value)));
    setting(
        "kubernetes.authenticate.driver.serviceAccountName", "/serviceAccountName", value -> value);
    if (mapper.from.get("sparkConf") instanceof ObjectNode rest) {
      List.copyOf(rest.properties())
          .forEach(setting -> other(rest, setting.getKey(), setting.getValue()));
    }
  }

  private void other(ObjectNode rest, String key, JsonNode value) {
    Matcher variable =
        Pattern.compile("spark\\.(executorEnv|kubernetes\\.driverEnv)\\.(.+)").matcher(key);
    if (variable.matches()) {
      mapper
          .spark(variable.group(1).equals("executorEnv") ? "executors" : "driver")
          .withArrayProperty("env")
          .addObject()
          .put("name", variable.group(2))
          .put("value", value.asText());
      rest.remove(key);
    } else if (key.startsWith("spark.") && OwnedSettings.remedy(key).isEmpty()) {
      mapper.to.withObjectProperty("sparkConf").put(key, value.asText());
      rest.remove(key);
    }
  }

  private void autoscale() {
    if (!mapper.take(path("dynamicAllocation.enabled")).asBoolean()) {
      return;
    }
    mapper.dropIf(path("dynamicAllocation.shuffleTracking.enabled"), "true");
    ObjectNode executors = mapper.to.withObjectProperty("executors");
    executors.remove("count");
    executors.putObject("autoscale").put("min", 0).put("max", 1000);
    setting("dynamicAllocation.minExecutors", "/executors/autoscale/min", FieldMapper::number);
    setting("dynamicAllocation.maxExecutors", "/executors/autoscale/max", FieldMapper::number);
  }

  private void serializer() {
    Matcher known =
        Pattern.compile("org\\.apache\\.spark\\.serializer\\.(Kryo|Java)Serializer")
            .matcher(mapper.from.at(path("serializer")).asText());
    if (known.matches()) {
      setting("serializer", "/persistence/serializer", value -> TextNode.valueOf(known.group(1)));
    } else if (!mapper.from.at(path("serializer")).isValueNode()) {
      mapper.notes.add(
          "Hearth's default serializer is Kryo, and Spark's is Java. To keep Spark's, set persistence.serializer to Java.");
    }
    setting("kryo.classesToRegister", "/persistence/kryo/classes", FieldMapper::commaList);
    setting(
        "kryo.registrationRequired",
        "/persistence/kryo/registrationRequired",
        value -> JsonNodeFactory.instance.booleanNode(value.asBoolean()));
    setting("kryoserializer.buffer.max", "/persistence/kryo/maxBuffer", FieldMapper::size);
  }

  private void setting(String key, String field, Function<JsonNode, JsonNode> change) {
    mapper.map(path(key), field, change);
  }

  private static String path(String key) {
    return "/sparkConf/spark." + key;
  }
}

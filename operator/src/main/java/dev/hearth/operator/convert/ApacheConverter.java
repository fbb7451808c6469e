package dev.hearth.operator.convert;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.util.regex.Pattern;

/** The fields of spark.apache.org. */
final class ApacheConverter {
  private static final String PYTHON_RUNNER = "org.apache.spark.deploy.PythonRunner";

  private static final int DEFAULT_RESTARTS = 3;

  private ApacheConverter() {}

  static void carry(FieldMapper mapper) {
    ArrayNode jars = FieldMapper.commaList(mapper.take("/jars"));
    ArrayNode pyFiles = FieldMapper.commaList(mapper.take("/pyFiles"));
    // There is no field for the program itself: it is the first of its kind.
    ArrayNode programs = pyFiles.isEmpty() ? jars : pyFiles;
    if (!programs.isEmpty()) {
      mapper.put("/application/file", programs.remove(0));
    }
    mapper.dropIf("/mainClass", Pattern.quote(PYTHON_RUNNER));
    mapper.map("/mainClass", "/application/mainClass");
    mapper.map("/driverArgs", "/application/args");
    mapper.put("/application/jars", jars);
    mapper.put("/application/pyFiles", pyFiles);
    mapper.map("/files", "/application/files", FieldMapper::commaList);
    mapper.dropIf("/deploymentMode", "ClusterMode");
    Conversion.sparkVersion(mapper, "/runtimeVersions/sparkVersion");

    String restart = "/applicationTolerations/restartConfig/";
    if (mapper.from.at(restart + "restartPolicy").asText().equals("OnFailure")) {
      mapper.to.put("backoffLimit", DEFAULT_RESTARTS);
      mapper.map(restart + "maxRestartAttempts", "/backoffLimit");
    }
    mapper.dropIf(restart + "restartPolicy", "Never|OnFailure");
    if (mapper.from.at("/applicationTolerations/ttlAfterStopMillis").asLong(-1) >= 0) {
      mapper.map(
          "/applicationTolerations/ttlAfterStopMillis",
          "/ttlSecondsAfterFinished",
          millis -> JsonNodeFactory.instance.numberNode(millis.asLong() / 1000));
    }
    Conversion.template(mapper, "/driverSpec/podTemplateSpec", "driver");
    Conversion.template(mapper, "/executorSpec/podTemplateSpec", "executors");
  }
}

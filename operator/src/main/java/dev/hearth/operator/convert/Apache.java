package dev.hearth.operator.convert;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.util.regex.Pattern;

/** The fields of spark.apache.org. */
final class Apache {
  private static final String PYTHON_RUNNER = "org.apache.spark.deploy.PythonRunner";

  private static final int DEFAULT_RESTARTS = 3;

  private Apache() {}

  static void carry(FieldMapper move) {
    ArrayNode jars = FieldMapper.commaList(move.take("/jars"));
    ArrayNode pyFiles = FieldMapper.commaList(move.take("/pyFiles"));
    // There is no field for the program itself: it is the first of its kind.
    ArrayNode programs = pyFiles.isEmpty() ? jars : pyFiles;
    if (!programs.isEmpty()) {
      move.put("/application/file", programs.remove(0));
    }
    move.dropIf("/mainClass", Pattern.quote(PYTHON_RUNNER));
    move.move("/mainClass", "/application/mainClass");
    move.move("/driverArgs", "/application/args");
    move.put("/application/jars", jars);
    move.put("/application/pyFiles", pyFiles);
    move.move("/files", "/application/files", FieldMapper::commaList);
    move.dropIf("/deploymentMode", "ClusterMode");
    Conversion.sparkVersion(move, "/runtimeVersions/sparkVersion");

    String restart = "/applicationTolerations/restartConfig/";
    if (move.from.at(restart + "restartPolicy").asText().equals("OnFailure")) {
      move.to.put("backoffLimit", DEFAULT_RESTARTS);
      move.move(restart + "maxRestartAttempts", "/backoffLimit");
    }
    move.dropIf(restart + "restartPolicy", "Never|OnFailure");
    if (move.from.at("/applicationTolerations/ttlAfterStopMillis").asLong(-1) >= 0) {
      move.move(
          "/applicationTolerations/ttlAfterStopMillis",
          "/ttlSecondsAfterFinished",
          millis -> JsonNodeFactory.instance.numberNode(millis.asLong() / 1000));
    }
    Conversion.template(move, "/driverSpec/podTemplateSpec", "driver");
    Conversion.template(move, "/executorSpec/podTemplateSpec", "executors");
  }
}

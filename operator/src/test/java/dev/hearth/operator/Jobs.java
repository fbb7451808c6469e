package dev.hearth.operator;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hearth.api.SparkJob;
import dev.hearth.operator.manifest.Manifest;
import dev.hearth.operator.manifest.ManifestException;
import dev.hearth.operator.plan.Defaults;
import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.plan.Planner;
import java.nio.file.Path;

/** Jobs for tests, read as users write them. */
public final class Jobs {
  public static final String UID = "1b9d6bcd-bbfd-4b2d-9b5d-ab8dfbbd4bed";
  public static final Defaults DEFAULTS = Defaults.withoutStorage("spark:test");
  public static final String BUCKET =
      "storage: {s3: {endpoint: 'http://minio:9000', bucket: checkpoints, credentialsSecret: keys}}";

  private Jobs() {}

  /** A job with these further fields of spec, as in "a: 1, b: {c: 2}". */
  public static SparkJob job(String fields) {
    return named("pagerank", fields);
  }

  public static SparkJob named(String name, String fields) {
    String application = fields.contains("application:") ? "" : "application: {file: /app.jar}, ";
    String yaml =
        "apiVersion: hearth.dev/v1\nkind: SparkJob\nmetadata: {name: '%s', namespace: team}\nspec: {%s%s}"
            .formatted(name, application, fields);
    try {
      SparkJob job = Manifest.parse("job.yaml", yaml.getBytes(UTF_8), Path.of("/")).job();
      job.getMetadata().setUid(UID);
      return job;
    } catch (ManifestException e) {
      throw new AssertionError(e);
    }
  }

  public static Plan plan(String fields) {
    return Planner.plan(job(fields), DEFAULTS);
  }
}

package dev.hearth.api;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.databind.JsonNode;
import io.fabric8.generator.annotation.Default;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What to run, and how. */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
public record SparkJobSpec(
    @Required @JsonPropertyDescription("The program to run.") Application application,
    @JsonPropertyDescription(
            "Any image with Spark 3.5 or 4, to which Hearth lends its runtime. Default: Hearth's own.")
        @Size(min = 1, max = 512)
        @Nullable String image,
    @JsonPropertyDescription("Always, IfNotPresent or Never. Default: the chart's.")
        @Pattern("^(Always|IfNotPresent|Never)$")
        @Nullable String imagePullPolicy,
    @JsonPropertyDescription("Secrets for pulling the image.") @Size(max = 16)
        List<Environment.Named> imagePullSecrets,
    @JsonPropertyDescription(
            "The pods' service account, for a cloud identity. Its Kubernetes token is mounted only if a pod template asks for it.")
        @Pattern(Spellings.OBJECT_NAME)
        @Nullable String serviceAccountName,
    @JsonPropertyDescription(
            "Environment variables of driver and executors. Values are not expanded.")
        @Size(max = 256)
        List<Environment.Variable> env,
    @JsonPropertyDescription("Secrets and ConfigMaps whose keys all become environment variables.")
        @Size(max = 32)
        List<Environment.Source> envFrom,
    @JsonPropertyDescription(
            "Spark settings: text, numbers or booleans. A setting that has a field of its own is refused.")
        @Size(max = 512)
        Map<String, JsonNode> sparkConf,
    @JsonPropertyDescription("The driver's size.") Driver driver,
    @JsonPropertyDescription("The executors' number and size.") ExecutorGroup executors,
    @JsonPropertyDescription("How cache() and persist() behave.") Persistence persistence,
    @JsonPropertyDescription(
            "Where checkpoints go, whether they are reused, and when they are deleted.")
        Checkpoint checkpoint,
    @JsonPropertyDescription(
            "How often a failed job is tried again. Default: 0, or 3 when checkpoint.resume is true.")
        @Min(0)
        @Max(1000)
        @Nullable Integer backoffLimit,
    @JsonPropertyDescription(
            "The job fails when it has been active for this long, over all attempts. Suspending it resets the clock.")
        @Min(1)
        @Max(Integer.MAX_VALUE)
        @Nullable Integer activeDeadlineSeconds,
    @JsonPropertyDescription(
            "The job fails when it has waited this long for storage, a driver or any executor. It never fails a job with restartPolicy Always.")
        @Min(1)
        @Max(Integer.MAX_VALUE)
        @Default("600")
        Integer startDeadlineSeconds,
    @JsonPropertyDescription("The SparkJob is deleted this long after it has finished.")
        @Min(0)
        @Max(Integer.MAX_VALUE)
        @Nullable Integer ttlSecondsAfterFinished,
    @JsonPropertyDescription(
            "True removes the job's pods. False again starts a new attempt, which backoffLimit does not count.")
        @Default("false")
        boolean suspend,
    @JsonPropertyDescription(
            "OnFailure: a failed job is tried again, within backoffLimit. Always: the job is restarted for ever, and an edit replaces the running version. Default: OnFailure.")
        @Pattern("^(OnFailure|Always)$")
        @Nullable String restartPolicy,
    @JsonPropertyDescription(
            "The delay before the first restart. It doubles with each further one, up to 5 minutes; a longer one stays as it is. Default: 2.")
        @Min(1)
        @Max(86_400)
        @Nullable Integer restartDelaySeconds,
    @JsonPropertyDescription(
            "True if the image was prepared with hearth-prepare.jar. Its pods then use the runtime in that image, and need no init container. Default: false.")
        @Nullable Boolean imagePrepared) {

  public SparkJobSpec {
    imagePullSecrets = requireNonNullElse(imagePullSecrets, List.of());
    env = requireNonNullElse(env, List.of());
    envFrom = requireNonNullElse(envFrom, List.of());
    sparkConf = requireNonNullElse(sparkConf, Map.of());
    driver = requireNonNullElse(driver, Driver.DEFAULT);
    executors = requireNonNullElse(executors, ExecutorGroup.DEFAULT);
    persistence = requireNonNullElse(persistence, Persistence.DEFAULT);
    checkpoint = requireNonNullElse(checkpoint, Checkpoint.DEFAULT);
    startDeadlineSeconds = requireNonNullElse(startDeadlineSeconds, 600);
  }

  /** With the default restart policy and delay, and an image that is not said to be prepared. */
  public SparkJobSpec(
      Application application,
      @Nullable String image,
      @Nullable String imagePullPolicy,
      List<Environment.Named> imagePullSecrets,
      @Nullable String serviceAccountName,
      List<Environment.Variable> env,
      List<Environment.Source> envFrom,
      Map<String, JsonNode> sparkConf,
      Driver driver,
      ExecutorGroup executors,
      Persistence persistence,
      Checkpoint checkpoint,
      @Nullable Integer backoffLimit,
      @Nullable Integer activeDeadlineSeconds,
      Integer startDeadlineSeconds,
      @Nullable Integer ttlSecondsAfterFinished,
      boolean suspend) {
    this(
        application,
        image,
        imagePullPolicy,
        imagePullSecrets,
        serviceAccountName,
        env,
        envFrom,
        sparkConf,
        driver,
        executors,
        persistence,
        checkpoint,
        backoffLimit,
        activeDeadlineSeconds,
        startDeadlineSeconds,
        ttlSecondsAfterFinished,
        suspend,
        null,
        null,
        null);
  }

  public boolean restartsAlways() {
    return "Always".equals(restartPolicy);
  }

  public int retries() {
    return requireNonNullElse(backoffLimit, checkpoint.resume() ? 3 : 0);
  }
}

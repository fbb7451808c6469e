package dev.hearth.protocol;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonEnumDefaultValue;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The driver's side of the exchange: facts, from which the operator words status and advice.
 *
 * @param revision from 1 upwards, within one attempt
 * @param ungoverned why policies do not hold on this Spark; null when they do
 * @param failure set once the job has failed; the driver then exits with a code other than 0
 * @param lentJvm null when the job runs on the Java of its own image
 * @param protocolVersion tells what the runtime can do; 0 from release 0.1.0, which sends none
 * @param applicationId that of the latest SparkContext
 */
public record Report(
    long revision,
    int attempt,
    Stage stage,
    Executors executors,
    List<Overridden> overridden,
    @Nullable String ungoverned,
    CacheReport cache,
    MemoryReport memory,
    CheckpointReport checkpoints,
    @Nullable Failure failure,
    @Nullable LentJvm lentJvm,
    int protocolVersion,
    StreamsReport streams,
    @Nullable String applicationId) {

  public Report {
    stage = requireNonNullElse(stage, Stage.STARTING);
    executors = requireNonNullElse(executors, new Executors(null, List.of(), List.of(), List.of()));
    cache = requireNonNullElse(cache, Json.empty(CacheReport.class));
    memory = requireNonNullElse(memory, Json.empty(MemoryReport.class));
    checkpoints = requireNonNullElse(checkpoints, CheckpointReport.NONE);
    streams = requireNonNullElse(streams, StreamsReport.NONE);
  }

  /** The first version whose runtime knows {@link Launch#driverOnly}. */
  public static final int DRIVER_ONLY_VERSION = 1;

  /** The first version whose runtime knows {@link CachePolicy#pool}. */
  public static final int POOL_VERSION = 2;

  private static final int VERSION = 2;

  /** A report in this version of the protocol, with no streams and no SparkContext. */
  public Report(
      long revision,
      int attempt,
      Stage stage,
      Executors executors,
      List<Overridden> overridden,
      @Nullable String ungoverned,
      CacheReport cache,
      MemoryReport memory,
      CheckpointReport checkpoints,
      @Nullable Failure failure,
      @Nullable LentJvm lentJvm) {
    this(
        revision,
        attempt,
        stage,
        executors,
        overridden,
        ungoverned,
        cache,
        memory,
        checkpoints,
        failure,
        lentJvm,
        VERSION,
        StreamsReport.NONE,
        null);
  }

  /** The driver's JVM is up; a SparkContext exists; the job is over and the JVM about to exit. */
  public enum Stage {
    @JsonEnumDefaultValue
    STARTING,
    RUNNING,
    FINISHED
  }

  /**
   * Executors, by id.
   *
   * @param wanted what dynamic allocation asks for; null when it is off
   * @param unwanted those that Spark has given up on or released: the operator removes them
   * @param silent those that are connected, and have missed two heartbeats
   */
  public record Executors(
      @Nullable Integer wanted,
      List<String> connected,
      List<String> unwanted,
      List<String> silent) {

    public Executors {
      silent = requireNonNullElse(silent, List.of());
    }
  }

  /**
   * A setting that the job's code gave and the manifest overrode.
   *
   * @param setting a Spark setting, or {@link #CHECKPOINT_DIR}
   * @param applied null when it was left unset
   */
  public record Overridden(String setting, String coded, @Nullable String applied) {

    public Overridden {
      setting = requireNonNullElse(setting, "");
      coded = requireNonNullElse(coded, "");
    }

    public static final String CHECKPOINT_DIR = "setCheckpointDir";

    /** Followed by words for something that only the start of a JVM could have applied. */
    public static final String NOT_APPLIED = "notApplied:";
  }

  /**
   * A JVM from Hearth's image, in an image that has no suitable one.
   *
   * @param imageVersion of the image's own Java, or {@link #NONE}
   */
  public record LentJvm(String version, String imageVersion) {
    public static final String NONE = "none";

    public LentJvm {
      version = requireNonNullElse(version, "");
      imageVersion = requireNonNullElse(imageVersion, NONE);
    }
  }

  /** The same facts under the next revision. */
  public Report next() {
    return new Report(
        revision + 1,
        attempt,
        stage,
        executors,
        overridden,
        ungoverned,
        cache,
        memory,
        checkpoints,
        failure,
        lentJvm,
        protocolVersion,
        streams,
        applicationId);
  }

  /** The same report, with these streams and this application. */
  public Report with(StreamsReport itsStreams, @Nullable String application) {
    return new Report(
        revision,
        attempt,
        stage,
        executors,
        overridden,
        ungoverned,
        cache,
        memory,
        checkpoints,
        failure,
        lentJvm,
        protocolVersion,
        itsStreams,
        application);
  }
}

package dev.hearth.runtime.spark.boot;

import static java.util.Objects.requireNonNull;

import dev.hearth.protocol.Launch;
import dev.hearth.protocol.Report;
import dev.hearth.protocol.ResumeReport;
import dev.hearth.runtime.job.DriverDiagnostics;
import dev.hearth.runtime.job.ExecutorRegistry;
import dev.hearth.runtime.job.PeakMeter;
import dev.hearth.runtime.job.ProcessEnvironment;
import dev.hearth.runtime.pool.PoolFolder;
import dev.hearth.runtime.spark.cache.Caches;
import dev.hearth.runtime.spark.checkpoint.Checkpoints;
import dev.hearth.runtime.spark.journal.Replay;
import dev.hearth.runtime.spark.pool.SharedCaches;
import dev.hearth.runtime.spark.stream.Streams;
import dev.hearth.runtime.store.CheckpointStore;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.function.Supplier;
import org.apache.spark.rdd.RDD;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Option;

/**
 * The driver's parts, wired together. Spark and the agent's advice make their own objects, so they
 * find these through {@link #get}.
 */
public final class DriverServices {
  private static volatile @Nullable DriverServices instance;

  private final Launch launch;
  private final Supplier<@Nullable String> ungoverned;
  private final DriverDiagnostics diagnostics = new DriverDiagnostics();
  private final ExecutorRegistry registry = new ExecutorRegistry();
  private final PeakMeter meter = new PeakMeter();
  private final Checkpoints checkpoints;
  private final Caches caches;
  private final Optional<Replay> replay;
  private final Optional<SharedCaches> sharedCaches;
  private final EnforcedSettings settings;
  private final Streams streams;
  private volatile @Nullable String applicationId;
  private volatile boolean finished;

  private DriverServices(
      Launch launch,
      Map<String, String> sparkConf,
      @Nullable CheckpointStore storage,
      Supplier<@Nullable String> ungoverned) {
    this.launch = launch;
    this.ungoverned = ungoverned;
    this.settings = new EnforcedSettings(sparkConf, launch.enforced(), diagnostics);
    this.checkpoints = new Checkpoints(launch, storage, diagnostics);
    this.caches = new Caches(launch.persistence(), diagnostics, registry, checkpoints::markLazily);
    this.replay = Replay.start(storage, checkpoints, diagnostics);
    this.sharedCaches =
        Optional.ofNullable(launch.persistence().pool())
            .map(policy -> new SharedCaches(PoolFolder.ofThisProcess(), checkpoints));
    this.streams = new Streams(launch.program(), storage, checkpoints::claim);
  }

  public static DriverServices start(
      Launch launch,
      Map<String, String> sparkConf,
      @Nullable CheckpointStore storage,
      Supplier<@Nullable String> ungoverned) {
    DriverServices driver = new DriverServices(launch, sparkConf, storage, ungoverned);
    instance = driver;
    return driver;
  }

  public static DriverServices get() {
    return requireNonNull(instance, "This JVM is not a Hearth driver");
  }

  public Launch launch() {
    return launch;
  }

  public DriverDiagnostics diagnostics() {
    return diagnostics;
  }

  public ExecutorRegistry registry() {
    return registry;
  }

  public EnforcedSettings settings() {
    return settings;
  }

  public Caches caches() {
    return caches;
  }

  public Checkpoints checkpoints() {
    return checkpoints;
  }

  public Optional<Replay> replay() {
    return replay;
  }

  public Optional<SharedCaches> sharedCaches() {
    return sharedCaches;
  }

  /** The level that a Dataset or table is to be cached at. */
  public StorageLevel cacheQuery(
      Object session, Object plan, Option<String> table, StorageLevel asked) {
    StorageLevel level = caches.cacheQuery(session, plan, table, asked);
    sharedCaches.ifPresent(shared -> shared.declared(level, session, plan));
    return level;
  }

  /** A checkpoint that is restored may spare the job a cache behind it. */
  public void beforeJob(RDD<?> rdd, @Nullable Properties properties) {
    checkpoints.beforeJob(rdd, properties);
    sharedCaches.ifPresent(shared -> shared.beforeJob(rdd));
  }

  public Streams streams() {
    return streams;
  }

  void runsApplication(String id) {
    applicationId = id;
  }

  public void finish() {
    finished = true;
  }

  /** Without the hooks, nothing would tell that a library has asked for the folder. */
  private boolean folderUnused() {
    return ProcessEnvironment.storeOnDemand()
        && !CheckpointStore.isUsed()
        && ungoverned.get() == null;
  }

  public Report report(long revision) {
    return new Report(
            revision,
            launch.attempt(),
            finished
                ? Report.Stage.FINISHED
                : registry.isOpen() ? Report.Stage.RUNNING : Report.Stage.STARTING,
            registry.report(),
            diagnostics.overridden(),
            ungoverned.get(),
            caches.report(),
            diagnostics.memory(meter.measure()),
            checkpoints
                .report()
                .with(replay.map(Replay::report).orElse(ResumeReport.NONE), folderUnused()),
            diagnostics.failure(),
            ProcessEnvironment.lentJvm().orElse(null))
        .with(streams.report(), applicationId);
  }
}

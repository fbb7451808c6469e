package dev.hearth.runtime.spark.cluster;

import dev.hearth.protocol.Poll;
import dev.hearth.runtime.job.Daemons;
import dev.hearth.runtime.job.ExecutorRegistry;
import dev.hearth.runtime.spark.ScalaCollections;
import dev.hearth.runtime.spark.boot.LateSettings;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.deploy.security.HadoopDelegationTokenManager;
import org.apache.spark.resource.ResourceProfile;
import org.apache.spark.rpc.RpcAddress;
import org.apache.spark.scheduler.ExecutorExited;
import org.apache.spark.scheduler.ExecutorKilled$;
import org.apache.spark.scheduler.TaskSchedulerImpl;
import org.apache.spark.scheduler.cluster.CoarseGrainedSchedulerBackend;
import scala.Option;
import scala.collection.immutable.Seq;
import scala.concurrent.Future;
import scala.concurrent.Future$;

/** Starts nothing: it only states how many executors Spark wants, and which it does not. */
final class HearthSchedulerBackend extends CoarseGrainedSchedulerBackend
    implements ExecutorRegistry.Scheduler {
  /** How long the tasks of a vanished executor wait for the operator to say why it went. */
  private static final Duration WAIT_FOR_REASON = Duration.ofSeconds(5);

  private final SparkContext context;
  private final ExecutorRegistry registry;
  private final int executors;
  private final HeartbeatListener heartbeats;
  private final String applicationId = "hearth-" + UUID.randomUUID().toString().substring(0, 8);

  HearthSchedulerBackend(
      TaskSchedulerImpl scheduler, SparkContext context, ExecutorRegistry registry, int executors) {
    super(scheduler, context.env().rpcEnv());
    this.context = context;
    this.registry = registry;
    this.executors = executors;
    this.heartbeats = new HeartbeatListener(context.conf());
  }

  @Override
  public void start() {
    context.listenerBus().addToManagementQueue(heartbeats);
    super.start();
    registry.open(this);
  }

  @Override
  public void stop() {
    registry.close();
    super.stop();
  }

  @Override
  public String applicationId() {
    return applicationId;
  }

  @Override
  public boolean sufficientResourcesRegistered() {
    return totalRegisteredExecutors().get() >= executors * minRegisteredRatio();
  }

  /** Spark's own follows the executors that are up, so a restart could partition differently. */
  @Override
  public int defaultParallelism() {
    SparkConf conf = context.conf();
    int planned = Math.max(2, executors * conf.getInt("spark.executor.cores", 1));
    return conf.getBoolean("spark.dynamicAllocation.enabled", false)
        ? super.defaultParallelism()
        : conf.getInt("spark.default.parallelism", planned);
  }

  @Override
  public Future<Object> doRequestTotalExecutors(
      scala.collection.immutable.Map<ResourceProfile, Object> wishes) {
    if (context.conf().getBoolean("spark.dynamicAllocation.enabled", false)) {
      registry.want(
          ScalaCollections.toMap(wishes).values().stream()
              .mapToInt(count -> (Integer) count)
              .sum());
    }
    return Future$.MODULE$.successful(true);
  }

  /** Spark sends executors the tokens of a job that has logged in to Kerberos. */
  @Override
  public Option<HadoopDelegationTokenManager> createTokenManager() {
    return Option.apply(
        new HadoopDelegationTokenManager(
            context.conf(), context.hadoopConfiguration(), driverEndpoint()));
  }

  /** The signature under Scala 2.13. */
  @SuppressWarnings("MissingOverride")
  public Future<Object> doKillExecutors(Seq<String> ids) {
    return doKillExecutors((scala.collection.Seq<String>) ids);
  }

  /** The signature under Scala 2.12. */
  @SuppressWarnings("MissingOverride")
  public Future<Object> doKillExecutors(scala.collection.Seq<String> ids) {
    for (String id : ScalaCollections.toList(ids)) {
      registry.dismiss(id);
      // This also tells the executor to exit; the operator removes one that no longer listens.
      removeExecutor(id, ExecutorKilled$.MODULE$);
    }
    return Future$.MODULE$.successful(true);
  }

  @Override
  public ExecutorRegistry.Invitation invitation() {
    RpcAddress address = context.env().rpcEnv().address();
    return new ExecutorRegistry.Invitation(
        "spark://" + CoarseGrainedSchedulerBackend.ENDPOINT_NAME() + "@" + address.hostPort(),
        applicationId,
        LateSettings.forExecutors(context));
  }

  @Override
  public List<String> connected() {
    return ScalaCollections.toList(getExecutorIds());
  }

  @Override
  public List<String> silent() {
    return heartbeats.silent();
  }

  @Override
  public void died(Poll.Death death) {
    if (connected().contains(death.executorId())) {
      removeExecutor(
          death.executorId(),
          new ExecutorExited(death.exitCode(), death.causedByJob(), death.message()));
    }
  }

  @Override
  public CoarseGrainedSchedulerBackend.DriverEndpoint createDriverEndpoint() {
    return new PatientEndpoint();
  }

  /** Spark would blame the job for every lost connection, even that of an evicted pod. */
  private final class PatientEndpoint extends CoarseGrainedSchedulerBackend.DriverEndpoint {
    @Override
    public void onDisconnected(RpcAddress address) {
      Option<String> id = addressToExecutorId().get(address);
      if (id.isEmpty()) {
        return;
      }
      if (!disableExecutor(id.get())) {
        // Spark had already let it go, by decommissioning or killing it, and knows why.
        super.onDisconnected(address);
        return;
      }
      Daemons.start(
          "executor-loss",
          () -> {
            if (Daemons.pause(WAIT_FOR_REASON)
                && !context.isStopped()
                && connected().contains(id.get())) {
              registry.dismiss(id.get());
              died(new Poll.Death(id.get(), -1, true, "Its connection to the driver closed"));
            }
          });
    }
  }
}

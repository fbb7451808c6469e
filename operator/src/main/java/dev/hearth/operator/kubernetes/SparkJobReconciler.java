package dev.hearth.operator.kubernetes;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.api.CheckpointStatus;
import dev.hearth.api.SparkJob;
import dev.hearth.operator.kubernetes.act.ClusterActions;
import dev.hearth.operator.kubernetes.act.EventPublisher;
import dev.hearth.operator.kubernetes.act.Finalizers;
import dev.hearth.operator.kubernetes.model.Labels;
import dev.hearth.operator.kubernetes.model.OperatorSettings;
import dev.hearth.operator.kubernetes.observe.JobContext;
import dev.hearth.operator.kubernetes.observe.JobObserver;
import dev.hearth.operator.kubernetes.observe.SlimPodStore;
import dev.hearth.operator.kubernetes.observe.UnreadableJobs;
import dev.hearth.operator.kubernetes.observe.WorkloadCache;
import dev.hearth.operator.lifecycle.Decision;
import dev.hearth.operator.lifecycle.Lifecycle;
import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.status.StatusReason;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import io.javaoperatorsdk.operator.api.config.informer.Informer;
import io.javaoperatorsdk.operator.api.config.informer.InformerEventSourceConfiguration;
import io.javaoperatorsdk.operator.api.reconciler.Context;
import io.javaoperatorsdk.operator.api.reconciler.ControllerConfiguration;
import io.javaoperatorsdk.operator.api.reconciler.EventSourceContext;
import io.javaoperatorsdk.operator.api.reconciler.Reconciler;
import io.javaoperatorsdk.operator.api.reconciler.UpdateControl;
import io.javaoperatorsdk.operator.processing.event.ResourceID;
import io.javaoperatorsdk.operator.processing.event.source.EventSource;
import io.javaoperatorsdk.operator.processing.event.source.filter.OnUpdateFilter;
import io.javaoperatorsdk.operator.processing.event.source.inbound.SimpleInboundEventSource;
import io.javaoperatorsdk.operator.processing.event.source.informer.InformerEventSource;
import java.net.HttpURLConnection;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Plans, observes, decides, saves, and only then acts. */
@ControllerConfiguration(
    name = "sparkjob",
    triggerReconcilerOnAllEvents = true,
    informer = @Informer(onUpdateFilter = SparkJobReconciler.Edits.class),
    generationAwareEventProcessing = false)
final class SparkJobReconciler implements Reconciler<SparkJob> {
  private static final Logger LOG = LoggerFactory.getLogger(SparkJobReconciler.class);
  private static final String FINALIZER = Labels.JOB_FINALIZER;

  private final SimpleInboundEventSource<SparkJob> wakeUps =
      new SimpleInboundEventSource<>("wake-ups");
  private final Map<ResourceID, JobContext> jobContexts = new ConcurrentHashMap<>();
  private final Set<ResourceID> running = ConcurrentHashMap.newKeySet();
  private final KubernetesClient client;
  private final OperatorSettings settings;
  private final Clock clock;
  private final Lifecycle lifecycle;
  private final StallLimiter stalls = new StallLimiter();
  private final Sweeper sweeper;
  private final WorkloadCache workloads;
  private volatile Supplier<Stream<SparkJob>> jobs = Stream::empty;

  SparkJobReconciler(KubernetesClient client, OperatorSettings settings, Clock clock) {
    this.client = client;
    this.settings = settings;
    this.clock = clock;
    lifecycle = new Lifecycle(settings.cleanupPatience());
    sweeper = new Sweeper(client, settings);
    workloads =
        new WorkloadCache(
            client, (namespace, job) -> wakeUps.propagateEvent(new ResourceID(job, namespace)));
  }

  Sweeper sweeper() {
    return sweeper;
  }

  /** Drops what is held for the jobs of namespaces that are no longer served. */
  void keepOnly(Set<String> namespaces) {
    workloads.forget(namespace -> !namespaces.contains(namespace));
    jobContexts.keySet().stream()
        .filter(id -> !namespaces.contains(id.getNamespace().orElse("")))
        .forEach(this::forget);
  }

  /** Every job; none while another operator leads. */
  Stream<SparkJob> jobs() {
    return jobs.get();
  }

  @Override
  public List<EventSource<?, SparkJob>> prepareEventSources(EventSourceContext<SparkJob> context) {
    InformerEventSourceConfiguration<Pod> pods =
        InformerEventSourceConfiguration.from(Pod.class, SparkJob.class)
            .withLabelSelector(Labels.JOB_PODS)
            .withNamespacesInheritedFromController()
            .withItemStore(new SlimPodStore())
            .withSecondaryToPrimaryMapper(
                pod ->
                    Stream.ofNullable(pod.getMetadata().getAnnotations().get(Labels.JOB_NAME))
                        .map(name -> new ResourceID(name, pod.getMetadata().getNamespace()))
                        .collect(Collectors.toSet()))
            .build();
    InformerEventSource<Pod, SparkJob> podSource = new InformerEventSource<>(pods, context);
    sweeper.watch(() -> context.getPrimaryCache().list(), podSource::list);
    return List.of(podSource, wakeUps);
  }

  @Override
  public UpdateControl<SparkJob> reconcile(SparkJob job, Context<SparkJob> context) {
    jobs = context.getPrimaryCache()::list;
    if (context.isPrimaryResourceDeleted()) {
      // A final state that was missed may have had another retention.
      if (!context.isPrimaryResourceFinalStateUnknown() && wasNeverHeld(job)) {
        sweeper.cleanUpAfter(job);
      }
      forget(ResourceID.fromResource(job));
      return UpdateControl.noUpdate();
    }
    String unreadable = UnreadableJobs.statusProblem(job);
    if (unreadable != null) {
      LOG.warn(
          "{}/{} is left alone. In its status, {}",
          job.getMetadata().getNamespace(),
          job.getMetadata().getName(),
          unreadable);
      return UpdateControl.noUpdate();
    }
    JobContext jobContext = jobContext(job);
    ResourceID id = ResourceID.fromResource(job);
    if (sweeper.isClosing(job.getMetadata().getNamespace()) || !stalls.begin(id)) {
      return UpdateControl.<SparkJob>noUpdate().rescheduleAfter(Duration.ofSeconds(1));
    }
    Instant began = clock.instant();
    boolean failed = true;
    Optional<Duration> again;
    try {
      again = step(job, jobContext, context);
      failed = jobContext.refusal != null;
    } catch (KubernetesClientException e) {
      if (e.getCode() != HttpURLConnection.HTTP_CONFLICT
          && e.getCode() != HttpURLConnection.HTTP_NOT_FOUND) {
        throw e;
      }
      LOG.debug("{} changed meanwhile", id, e);
      again = Optional.of(Duration.ofMillis(500));
    } finally {
      stalls.end(id, Duration.between(began, clock.instant()), failed);
    }
    return again
        .map(delay -> UpdateControl.<SparkJob>noUpdate().rescheduleAfter(delay))
        .orElseGet(UpdateControl::noUpdate);
  }

  /** Returns when to look again. */
  private Optional<Duration> step(SparkJob job, JobContext jobContext, Context<SparkJob> context) {
    SparkJob latest = jobContext.status.latest(job);
    JobObserver observer = new JobObserver(latest, settings, jobContext);
    Collection<Pod> pods = context.getSecondaryResources(Pod.class);
    Decision decision =
        lifecycle.decide(latest, observer.observe(pods, clock.instant()), clock.instant());
    jobContext.pods.seen(pods);
    if (jobContext.pods.needsFreshList(job.getStatus(), decision)) {
      pods =
          client
              .pods()
              .inNamespace(job.getMetadata().getNamespace())
              .withLabelSelector(Labels.JOB_PODS + "," + Labels.JOB_UID + "=" + jobContext.uid)
              .list()
              .getItems();
      decision = lifecycle.decide(latest, observer.observe(pods, clock.instant()), clock.instant());
    }
    if (decision.status().tracking().attemptOpen()) {
      running.add(ResourceID.fromResource(job));
    } else {
      running.remove(ResourceID.fromResource(job));
    }

    SparkJob saved = decision.holdsJob() ? finalizer(job, context, true) : job;
    jobContext.wasHeld |= saved.hasFinalizer(FINALIZER);
    Optional<Instant> saveAt = Optional.empty();
    if (decision.status().equals(job.getStatus())) {
      jobContext.status.drop();
    } else {
      saveAt = jobContext.status.hold(job.getStatus(), decision, running.size(), clock.instant());
      if (saveAt.isEmpty()) {
        // Locked to the version that was read, so that a stale decision is never acted on.
        saved =
            context.resourceOperations().updatePrimaryStatus(saved.withStatus(decision.status()));
        jobContext.status.saved(clock.instant());
        jobContext.pods.saved(job.getStatus(), decision.status());
      }
    }
    act(saved, decision, jobContext, observer.plan(), pods);
    new Finalizers(client).holdOpenDriver(saved, pods);
    if (!decision.holdsJob()) {
      finalizer(saved, context, false);
    }
    return Stream.of(saveAt, Optional.ofNullable(decision.wakeAt()), jobContext.events.nextLook())
        .flatMap(Optional::stream)
        .min(Comparator.naturalOrder())
        .map(
            time ->
                Duration.ofMillis(Math.max(1, Duration.between(clock.instant(), time).toMillis())));
  }

  private void act(
      SparkJob job,
      Decision decision,
      JobContext jobContext,
      @Nullable Plan plan,
      Collection<Pod> pods) {
    jobContext.link().ifPresent(link -> link.tell(decision.deaths()));
    decision.events().forEach(event -> new EventPublisher(client, clock).publish(job, event));
    StatusReason refusal =
        new ClusterActions(
                client,
                settings,
                jobContext,
                job,
                plan == null ? null : plan.grown(job.getStatus().tracking()))
            .carryOut(decision.actions(), pods);
    // Waking for a change of wording too would retry a refused pod without pause.
    if ((refusal == null) != (jobContext.refusal == null)) {
      wakeUps.propagateEvent(ResourceID.fromResource(job));
    }
    jobContext.refusal = refusal;
    CheckpointStatus checkpoints = job.getStatus().checkpoints();
    if (checkpoints != null && checkpoints.state() == CheckpointStatus.State.LEFT_BEHIND) {
      jobContext.cleanup.cancel();
    }
  }

  private static SparkJob finalizer(SparkJob job, Context<SparkJob> context, boolean wanted) {
    if (job.hasFinalizer(FINALIZER) == wanted || (wanted && job.isMarkedForDeletion())) {
      return job;
    }
    List<String> finalizers = new ArrayList<>(job.getFinalizers());
    finalizers.remove(FINALIZER);
    if (wanted) {
      finalizers.add(FINALIZER);
    }
    // Only metadata is sent: the spec as Java reads it is not spelled as the user wrote it.
    Map<String, Object> metadata =
        Map.of("resourceVersion", job.getMetadata().getResourceVersion(), "finalizers", finalizers);
    String patch =
        context.getClient().getKubernetesSerialization().asJson(Map.of("metadata", metadata));
    UnaryOperator<SparkJob> send =
        same ->
            context.getClient().resource(same).patch(PatchContext.of(PatchType.JSON_MERGE), patch);
    return wanted
        ? context
            .resourceOperations()
            .resourcePatch(job, send, context.eventSourceRetriever().getControllerEventSource())
        : requireNonNullElse(send.apply(job), job);
  }

  private boolean wasNeverHeld(SparkJob job) {
    JobContext known = jobContexts.get(ResourceID.fromResource(job));
    return known != null && known.uid.equals(job.getMetadata().getUid()) && !known.wasHeld;
  }

  private void forget(ResourceID id) {
    Optional.ofNullable(jobContexts.remove(id)).ifPresent(JobContext::close);
    running.remove(id);
    stalls.forget(id);
  }

  private JobContext jobContext(SparkJob job) {
    ResourceID id = ResourceID.fromResource(job);
    JobContext known = jobContexts.get(id);
    if (known != null && known.uid.equals(job.getMetadata().getUid())) {
      return known;
    }
    if (known != null) {
      known.close();
    }
    JobContext fresh =
        new JobContext(
            client, workloads, job.getMetadata().getUid(), () -> wakeUps.propagateEvent(id));
    jobContexts.put(id, fresh);
    return fresh;
  }

  /** A new queue label changes no generation, so the SDK's own filter would drop it. */
  public static final class Edits implements OnUpdateFilter<SparkJob> {
    @Override
    public boolean accept(SparkJob job, SparkJob old) {
      return !Objects.equals(job.getMetadata().getGeneration(), old.getMetadata().getGeneration())
          || !job.getMetadata().getLabels().equals(old.getMetadata().getLabels())
          || !job.getFinalizers().equals(old.getFinalizers())
          || job.isMarkedForDeletion() != old.isMarkedForDeletion();
    }
  }
}

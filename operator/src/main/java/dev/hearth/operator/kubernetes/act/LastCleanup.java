package dev.hearth.operator.kubernetes.act;

import dev.hearth.api.CheckpointStatus;
import dev.hearth.api.SparkJob;
import dev.hearth.operator.kubernetes.model.OperatorSettings;
import dev.hearth.operator.lifecycle.ProblemException;
import dev.hearth.operator.plan.Plan;
import dev.hearth.operator.plan.RetentionPolicy;
import dev.hearth.operator.status.Reason;
import dev.hearth.operator.store.S3Folder;
import dev.hearth.operator.validation.JobValidator;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Deletes the checkpoints of a job that no finalizer holds. Either it had to be let go early,
 * because its namespace is being deleted and takes the operator's rights with it, or it was deleted
 * before it reported that it uses its folder.
 */
public record LastCleanup(KubernetesClient client, OperatorSettings settings, SparkJob job) {
  private static final Logger LOG = LoggerFactory.getLogger(LastCleanup.class);

  /** Longer than a driver has to end, as the rights may go before the pods do. */
  private static final long SECONDS_FOR_PODS = 20;

  /** Works in the background, where it waits for the pods to go if the job still runs. */
  public void start(BooleanSupplier podsGone) {
    CheckpointStatus folder = job.getStatus().checkpoints();
    if (folder == null
        || folder.state() == CheckpointStatus.State.DELETED
        || !RetentionPolicy.of(job.getSpec().checkpoint().retention()).deleteWithJob()) {
      return;
    }
    Thread worker = new Thread(() -> run(folder.location(), podsGone), "store-task");
    worker.setDaemon(true);
    worker.start();
  }

  private void run(String location, BooleanSupplier podsGone) {
    try {
      Plan plan =
          JobValidator.asStarted(job, settings.defaults())
              .orElseGet(() -> JobValidator.forCluster(job, settings.defaults()).plan());
      S3Folder folder =
          new ClusterStorage(client, settings.resources(plan), settings)
              .folder()
              .filter(found -> found.store().location().equals(location))
              .orElseThrow(() -> obstacle("The operator cannot reach it by itself."));
      if (!job.getStatus().phase().finished()) {
        for (long waited = 0; !podsGone.getAsBoolean(); waited++) {
          if (waited > 5 * settings.cleanupPatience().toSeconds()) {
            throw obstacle("The job's processes have not ended.");
          }
          TimeUnit.SECONDS.sleep(1);
        }
        TimeUnit.SECONDS.sleep(SECONDS_FOR_PODS);
      }
      folder.delete();
      LOG.info("Deleted {}.", location);
    } catch (ProblemException | RuntimeException e) {
      LOG.warn("{} was not deleted; remove it by hand. {}", location, e.getMessage());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static ProblemException obstacle(String why) {
    return new ProblemException(Reason.CHECKPOINTS_LEFT_BEHIND, why);
  }
}

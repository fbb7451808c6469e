package dev.hearth.runtime.spark.boot;

import dev.hearth.protocol.Failure;
import dev.hearth.protocol.MemoryReport;
import java.io.Serializable;
import java.util.Map;
import org.apache.spark.SparkContext;
import org.apache.spark.api.plugin.DriverPlugin;
import org.apache.spark.api.plugin.ExecutorPlugin;
import org.apache.spark.api.plugin.PluginContext;
import org.apache.spark.api.plugin.SparkPlugin;
import org.jspecify.annotations.Nullable;

/** Joins Hearth to each SparkContext, and answers its executors. */
public final class HearthPlugin implements SparkPlugin {
  static final String QUEUE = "hearth";

  /** An executor asks what the driver wrote to checkpoint storage. */
  record WhichMark() implements Serializable {}

  /** And says whether it could read that: {@code problem} is null when it could. */
  record Proof(String executorId, @Nullable String problem) implements Serializable {}

  @Override
  public DriverPlugin driverPlugin() {
    return new OnDriver(DriverServices.get());
  }

  @Override
  public ExecutorPlugin executorPlugin() {
    return new HearthExecutorPlugin();
  }

  private record OnDriver(DriverServices driver) implements DriverPlugin {
    @Override
    public Map<String, String> init(SparkContext context, PluginContext unused) {
      driver.caches().attach(context, QUEUE);
      driver.checkpoints().attach(context);
      driver.replay().ifPresent(replay -> replay.attach(context));
      driver.sharedCaches().ifPresent(shared -> shared.attach(context));
      if (driver.launch().driverOnly()) {
        driver.registry().open(new DriverOnlyScheduler());
      }
      return Map.of();
    }

    @Override
    public void registerMetrics(String applicationId, PluginContext unused) {
      driver.runsApplication(applicationId);
    }

    @Override
    public void shutdown() {
      if (driver.launch().driverOnly()) {
        driver.registry().close();
      }
    }

    @Override
    public @Nullable Object receive(Object message) {
      if (message instanceof MemoryReport.Peaks peaks) {
        driver.diagnostics().executorPeaks(peaks);
      } else if (message instanceof WhichMark) {
        return driver.checkpoints().claim();
      } else if (message instanceof Proof proof) {
        return accept(proof);
      } else {
        return driver.caches().receive(message);
      }
      return null;
    }

    private boolean accept(Proof proof) {
      if (proof.problem() == null) {
        driver.diagnostics().sawStorage(proof.executorId());
      } else {
        driver
            .diagnostics()
            .abort(
                new Failure(
                    Failure.Kind.STORAGE_UNUSABLE,
                    "Executor " + proof.executorId() + " " + proof.problem(),
                    null));
      }
      return true;
    }
  }
}

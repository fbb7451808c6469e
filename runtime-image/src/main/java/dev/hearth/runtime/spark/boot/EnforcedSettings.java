package dev.hearth.runtime.spark.boot;

import static java.util.Objects.requireNonNull;

import dev.hearth.protocol.CheckpointPolicy;
import dev.hearth.protocol.Launch;
import dev.hearth.runtime.job.DriverDiagnostics;
import dev.hearth.runtime.job.SparkConfFolder;
import dev.hearth.runtime.job.Text;
import dev.hearth.runtime.spark.kryo.SerializerChoice;
import dev.hearth.runtime.store.BucketSettings;
import dev.hearth.runtime.store.StoreClients;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;

/** Makes the manifest win over what the job's code puts in its SparkConf. */
public final class EnforcedSettings {
  public static final String MASTER = "spark-hearth";

  /** Without these the job would not reach its executors, or would not be watched. */
  private static final Set<String> WIRING =
      Set.of(
          "spark.master",
          "spark.driver.host",
          "spark.driver.bindAddress",
          "spark.driver.port",
          "spark.authenticate",
          "spark.local.dir",
          "spark.checkpoint.dir");

  private static final String SECRET = "spark.authenticate.secret";

  /** Lists that the job may add to, by the entry that must stay in each. */
  private static final Map<String, String> ENTRIES =
      Map.of(
          "spark.plugins", "dev.hearth.runtime.spark.boot.HearthPlugin",
          "spark.kryo.registrator", "dev.hearth.runtime.spark.kryo.ModernJava");

  private final Map<String, String> launched;
  private final Set<String> enforced = new TreeSet<>(WIRING);
  private final DriverDiagnostics diagnostics;

  EnforcedSettings(
      Map<String, String> launched, Set<String> enforced, DriverDiagnostics diagnostics) {
    this.launched = launched;
    this.enforced.addAll(enforced);
    this.diagnostics = diagnostics;
  }

  /** The manifest's settings, over spark-defaults.conf and Hearth's defaults, under its wiring. */
  public static Map<String, String> of(Launch launch, String host, String token) {
    Map<String, String> conf = new TreeMap<>();
    conf.put("spark.ui.showConsoleProgress", "false");
    conf.put("spark.executor.syncLogLevel.enabled", "true");
    // Caches and copies spread evenly only over the executors that are there for the first task.
    conf.put("spark.scheduler.minRegisteredResourcesRatio", "1.0");
    conf.put(
        "spark.scheduler.listenerbus.eventqueue." + HearthPlugin.QUEUE + ".capacity", "200000");
    conf.put(
        "spark.storage.replication.topologyMapper",
        "dev.hearth.runtime.spark.cluster.NodeTopology");
    conf.put(
        "spark.storage.replication.policy",
        "dev.hearth.runtime.spark.cluster.NodeAwareReplicationPolicy");
    conf.put("spark.storage.cachedPeersTtl", "1000");
    // A pod that is deleted or drained gets SIGTERM, and hands its blocks over before it goes.
    conf.put("spark.decommission.enabled", "true");
    conf.put("spark.executor.decommission.signal", "TERM");
    conf.put("spark.storage.decommission.enabled", "true");
    conf.put("spark.storage.decommission.replicationReattemptInterval", "1s");
    BucketSettings.forOtherBuckets()
        .forEach((key, value) -> conf.put("spark.hadoop." + key, value));
    conf.put(
        "spark.hadoop.fs.AbstractFileSystem.s3a.impl",
        "dev.hearth.runtime.store.s3.DirectCommitFs");
    CheckpointPolicy checkpoint = launch.checkpoint();
    if (checkpoint != null) {
      BucketSettings.of(checkpoint).forEach((key, value) -> conf.put("spark.hadoop." + key, value));
      StoreClients.defaultsFor(checkpoint.location())
          .forEach((key, value) -> conf.put("spark.hadoop." + key, value));
      conf.put("spark.checkpoint.dir", checkpoint.location());
    }
    Map<String, String> manifest = new TreeMap<>(launch.sparkConf());
    SerializerChoice.withholdDefault(manifest, launch.enforced());
    conf.putAll(SparkConfFolder.defaults());
    conf.putAll(manifest);
    conf.put(
        "spark.master",
        launch.driverOnly()
            ? "local[%s,%s]"
                .formatted(
                    conf.getOrDefault("spark.executor.cores", "1"),
                    conf.getOrDefault("spark.task.maxFailures", "4"))
            : MASTER);
    conf.put("spark.submit.deployMode", "client");
    conf.put("spark.driver.host", host);
    conf.put("spark.driver.bindAddress", host);
    conf.put("spark.authenticate", "true");
    conf.put(SECRET, rpcSecret(token));
    ENTRIES.forEach((key, entry) -> conf.put(key, including(entry, conf.getOrDefault(key, ""))));
    return conf;
  }

  /** A job can print its SparkConf; what it finds there does not open the driver's endpoint. */
  public static String rpcSecret(String token) {
    return Text.digest(List.of("rpc", token));
  }

  /** Called on the settings that a SparkContext is about to be made from. */
  public void enforce(SparkConf conf) {
    Map<String, String> coded = new TreeMap<>();
    Arrays.stream(conf.getAll()).forEach(entry -> coded.put(entry._1(), entry._2()));
    LateSettings.reportCode(coded, launched, diagnostics);
    for (String key : enforced) {
      String applied = launched.get(key);
      if (conf.contains(key) && !conf.get(key).equals(applied)) {
        diagnostics.overrode(key, conf.get(key), applied);
        conf.remove(key);
      }
    }
    // new SparkConf(false) leaves out all that was launched.
    launched.forEach(conf::setIfMissing);
    SerializerChoice.choose(conf, enforced);
    conf.set(SECRET, requireNonNull(launched.get(SECRET)));
    ENTRIES.forEach((key, entry) -> conf.set(key, including(entry, conf.get(key, ""))));
  }

  private static String including(String entry, String list) {
    return Stream.concat(Stream.of(entry), Arrays.stream(list.split(",")).map(String::strip))
        .filter(item -> !item.isEmpty())
        .distinct()
        .collect(Collectors.joining(","));
  }
}

package dev.hearth.runtime.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.hearth.protocol.CheckpointPolicy;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** This process's connections to checkpoint folders. */
public final class CheckpointStore {
  /** The subfolder of a job's folder that holds its journal. */
  public static final String JOURNAL = "journal";

  private static final String HADOOP_PREFIX = "spark.hadoop.";
  private static final String OWNER = "owner";

  private static volatile @Nullable CheckpointStore instance;
  private static volatile boolean used;

  private final CheckpointPolicy policy;
  private final Map<String, String> sparkConf;
  private final Map<String, Folder> folders = new HashMap<>();

  public CheckpointStore(CheckpointPolicy policy, Map<String, String> sparkConf) {
    this.policy = policy;
    this.sparkConf = sparkConf;
  }

  /** Makes the one that tasks find, which have no other way to it. */
  public static CheckpointStore forThisProcess(
      CheckpointPolicy policy, Map<String, String> sparkConf) {
    CheckpointStore storage = new CheckpointStore(policy, sparkConf);
    instance = storage;
    return storage;
  }

  public static CheckpointStore ofThisProcess() {
    return requireNonNull(instance, "The job has no checkpoint storage");
  }

  /** Something in this process may write to the job's folder, perhaps with a client of its own. */
  public static void noteUse() {
    used = true;
  }

  public static boolean isUsed() {
    return used;
  }

  public CheckpointPolicy policy() {
    return policy;
  }

  public Folder own() throws IOException {
    return at(policy.location());
  }

  public synchronized Folder at(String location) throws IOException {
    noteUse();
    Folder folder = folders.get(location);
    if (folder == null) {
      folder = StoreClients.open(location, BucketSettings.of(policy), sparkConf);
      folders.put(location, folder);
    }
    return folder;
  }

  /**
   * Marks the folder as this driver's. Executors read the mark back to prove that they see the same
   * folder, and an earlier driver that is still alive learns from it to delete nothing more.
   */
  public void claim(String mark) throws IOException {
    own().write(OWNER, mark.getBytes(UTF_8));
  }

  public boolean isClaimedWith(String mark) throws IOException {
    try {
      return Arrays.equals(own().read(OWNER), mark.getBytes(UTF_8));
    } catch (FileNotFoundException unseen) {
      return false;
    }
  }

  /** Hadoop's defaults, under the Hadoop settings among Spark's. */
  public static Configuration hadoopSettings(Map<String, String> sparkConf) {
    Configuration settings = new Configuration();
    sparkConf.forEach(
        (key, value) -> {
          if (key.startsWith(HADOOP_PREFIX)) {
            settings.set(key.substring(HADOOP_PREFIX.length()), value);
          }
        });
    return settings;
  }
}

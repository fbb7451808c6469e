package dev.hearth.runtime.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.hearth.protocol.CheckpointPolicy;
import dev.hearth.runtime.store.s3.SdkIsolation;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** This process's connections to checkpoint folders. */
public final class CheckpointStore {
  private static final String HADOOP_PREFIX = "spark.hadoop.";
  private static final String OWNER = "owner";

  private static volatile @Nullable CheckpointStore instance;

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

  public CheckpointPolicy policy() {
    return policy;
  }

  public Folder own() throws IOException {
    return at(policy.location());
  }

  public synchronized Folder at(String location) throws IOException {
    Folder folder = folders.get(location);
    if (folder == null) {
      folder = new Folder(location, settings(location));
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

  private Configuration settings(String location) {
    Configuration settings = hadoopSettings(sparkConf);
    BucketSettings.of(policy).forEach(settings::set);
    // A checkpoint's parts are all that a deleted folder held, and uploads into it are dead too.
    settings.setBoolean("fs.s3a.directory.operations.purge.uploads", true);
    // Hadoop 3.3 would follow each file with a request to delete the markers of its folders.
    settings.set("fs.s3a.directory.marker.retention", "keep");
    if (location.startsWith("s3a:")) {
      settings.setClassLoader(SdkIsolation.s3aLoader());
    }
    return settings;
  }
}

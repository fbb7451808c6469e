package dev.hearth.runtime.store;

import dev.hearth.runtime.job.ProcessEnvironment;
import dev.hearth.runtime.store.s3.SdkIsolation;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * Opens a store's folder. The client of its file system may be among the job's jars, which Spark
 * has not loaded when a process first needs the store, and never loads in a cleaner.
 */
public final class StoreClients {
  /** Hadoop finds a client by itself only if it is there when any file system is first used. */
  private static final Map<String, String> ALLUXIO =
      Map.of(
          "fs.alluxio.impl", "alluxio.hadoop.FileSystem",
          "fs.AbstractFileSystem.alluxio.impl", "alluxio.hadoop.AlluxioFileSystem");

  private static @Nullable ClassLoader jobsJars;

  private StoreClients() {}

  /** The Hadoop settings that this location needs, unless the job gives its own. */
  public static Map<String, String> defaultsFor(String location) {
    return location.startsWith("alluxio:") ? ALLUXIO : Map.of();
  }

  public static Folder open(
      String location, Map<String, String> bucketSettings, Map<String, String> sparkConf)
      throws IOException {
    Configuration settings = CheckpointStore.hadoopSettings(sparkConf);
    bucketSettings.forEach(settings::set);
    defaultsFor(location).forEach(settings::setIfUnset);
    // A checkpoint's parts are all that a deleted folder held, and uploads into it are dead too.
    settings.setBoolean("fs.s3a.directory.operations.purge.uploads", true);
    // Hadoop 3.3 would follow each file with a request to delete the markers of its folders.
    settings.set("fs.s3a.directory.marker.retention", "keep");
    if (location.startsWith("s3a:")) {
      settings.setClassLoader(SdkIsolation.s3aLoader());
      return new Folder(location, settings);
    }
    String client = settings.get("fs." + location.replaceFirst("(?s):.*", "") + ".impl");
    if (client != null && !has(settings.getClassLoader(), client)) {
      settings.setClassLoader(jobsJars(sparkConf));
      if (!has(settings.getClassLoader(), client)) {
        throw new IOException(
            "the job has no class " + client + "; add its client's jar to application.jars");
      }
    }
    Thread thread = Thread.currentThread();
    ClassLoader own = thread.getContextClassLoader();
    thread.setContextClassLoader(settings.getClassLoader());
    try {
      return new Folder(location, settings);
    } finally {
      thread.setContextClassLoader(own);
    }
  }

  private static boolean has(ClassLoader loader, String className) {
    return loader.getResource(className.strip().replace('.', '/') + ".class") != null;
  }

  private static synchronized ClassLoader jobsJars(Map<String, String> sparkConf)
      throws IOException {
    if (jobsJars == null) {
      List<URL> jars = new ArrayList<>();
      for (String jar : sparkConf.getOrDefault("spark.jars", "").split(",", -1)) {
        if (!jar.isBlank()) {
          jars.add(local(jar, jars.size(), sparkConf).toUri().toURL());
        }
      }
      jobsJars = new URLClassLoader(jars.toArray(URL[]::new), StoreClients.class.getClassLoader());
    }
    return jobsJars;
  }

  private static Path local(String jar, int number, Map<String, String> sparkConf)
      throws IOException {
    if (jar.startsWith("/")) {
      return Path.of(jar);
    }
    Path copy = ProcessEnvironment.scratch("store-clients").resolve(number + ".jar");
    try (InputStream in = Downloads.open(jar, sparkConf)) {
      Files.copy(in, copy, StandardCopyOption.REPLACE_EXISTING);
    }
    return copy;
  }
}

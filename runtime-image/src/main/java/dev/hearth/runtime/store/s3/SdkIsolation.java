package dev.hearth.runtime.store.s3;

import java.io.IOException;
import java.net.URLClassLoader;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Gives a job the AWS SDK that it brought, and Hearth's S3A the one that it was tested with. A job
 * that brings none shares Hearth's, straight from the class path.
 */
public final class SdkIsolation {
  /** With this off, S3A takes classes from the job's jars, so the two must share one SDK. */
  private static final String ISOLATION = "spark.hadoop.fs.s3a.classloader.isolation";

  private static volatile ClassLoader s3a = ClassLoader.getSystemClassLoader();
  private static volatile @Nullable S3Libraries yielding;

  private SdkIsolation() {}

  /** On the main thread, before it starts others: they inherit its context class loader. */
  public static void install(Map<String, String> sparkConf) throws IOException {
    Optional<S3Libraries> lent = S3Libraries.onClassPath();
    if (lent.isEmpty()) {
      return;
    }
    boolean isolated = !"false".equalsIgnoreCase(sparkConf.get(ISOLATION));
    if (isolated) {
      yielding = lent.get();
    }
    if (lent.get().areBehindAnotherSdk()) {
      S3aClassLoader apart = new S3aClassLoader(lent.get());
      s3a = apart;
      if (isolated) {
        Thread.currentThread().setContextClassLoader(apart.overClassPath());
      }
    }
  }

  /** Where the checkpoint store finds S3A. */
  public static ClassLoader s3aLoader() {
    return s3a;
  }

  /** The parent to give a class loader that Spark is making for a job's jars. */
  public static @Nullable ClassLoader parentForJob(@Nullable ClassLoader parent) {
    S3Libraries libraries = yielding;
    return libraries == null || parent == null ? parent : new JobSdkFilter(parent, libraries);
  }

  /** Called once that class loader is made. */
  public static void attach(URLClassLoader job) {
    if (job.getParent() instanceof JobSdkFilter filter) {
      filter.attach(job);
    }
  }
}

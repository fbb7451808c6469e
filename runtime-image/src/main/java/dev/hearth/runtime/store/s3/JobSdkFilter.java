package dev.hearth.runtime.store.s3;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.Collections;
import java.util.Enumeration;
import org.jspecify.annotations.Nullable;

/**
 * The parent of a job's class loader. Once the job's jars hold a class of Hearth's S3 libraries, it
 * hides those libraries, so that the job gets its own copy as it does on a Spark without them.
 */
final class JobSdkFilter extends ClassLoader {
  static {
    registerAsParallelCapable();
  }

  private final S3Libraries libraries;
  private volatile @Nullable URLClassLoader job;
  private @Nullable MissingModules missingModules;
  private int jarsSearched;

  JobSdkFilter(ClassLoader parent, S3Libraries libraries) {
    super(parent);
    this.libraries = libraries;
  }

  void attach(URLClassLoader job) {
    this.job = job;
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    MissingModules modules = hiding(S3Libraries.classFile(name));
    return modules == null ? getParent().loadClass(name) : modules.define(name);
  }

  @Override
  public @Nullable URL getResource(String name) {
    return hiding(name) == null ? getParent().getResource(name) : null;
  }

  @Override
  public Enumeration<URL> getResources(String name) throws IOException {
    return hiding(name) == null ? getParent().getResources(name) : Collections.emptyEnumeration();
  }

  /** Null unless the parent would give Hearth's copy, and the job has libraries of its own. */
  private @Nullable MissingModules hiding(String resource) {
    URLClassLoader jars = job;
    if (jars == null || !S3Libraries.cover(resource)) {
      return null;
    }
    MissingModules modules = missingFrom(jars);
    URL inherited = modules == null ? null : getParent().getResource(resource);
    return inherited != null && libraries.hold(inherited) ? modules : null;
  }

  /** Spark adds a job's jars one by one, so a search that found nothing holds only until then. */
  private synchronized @Nullable MissingModules missingFrom(URLClassLoader jars) {
    int count = jars.getURLs().length;
    if (missingModules == null && count > jarsSearched) {
      jarsSearched = count;
      if (libraries.classFiles().anyMatch(file -> jars.findResource(file) != null)) {
        missingModules = new MissingModules(libraries.urls(), jars);
      }
    }
    return missingModules;
  }

  /**
   * Hearth's copy of what the job did not bring, linked to what it did. So a job can bring Glue and
   * the SDK's core, and still count on the image for S3.
   */
  private static final class MissingModules extends URLClassLoader {
    static {
      registerAsParallelCapable();
    }

    private final URLClassLoader job;

    MissingModules(URL[] libraries, URLClassLoader job) {
      super(libraries, job);
      this.job = job;
    }

    /** Takes no lock: the job's loader holds its own when it comes back for {@link #define}. */
    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
      return job.loadClass(name);
    }

    Class<?> define(String name) throws ClassNotFoundException {
      if (job.findResource(S3Libraries.classFile(name)) != null) {
        throw new ClassNotFoundException(name + " is the job's own");
      }
      synchronized (getClassLoadingLock(name)) {
        Class<?> loaded = findLoadedClass(name);
        return loaded != null ? loaded : findClass(name);
      }
    }
  }
}

package dev.hearth.e2e.local;

import dev.hearth.runtime.store.s3.SdkIsolation;
import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** {@link StoreProbe} on the thread of a job whose jars are in the folder named by JOB_JARS. */
final class JobSdkProbe {
  private JobSdkProbe() {}

  public static void main(String[] args) throws Exception {
    SdkIsolation.install(Map.of());
    List<URL> jars = new ArrayList<>();
    for (File jar : new File(System.getenv("JOB_JARS")).listFiles()) {
      jars.add(jar.toURI().toURL());
    }
    ClassLoader parent = SdkIsolation.parentForJob(Thread.currentThread().getContextClassLoader());
    URLClassLoader job = new URLClassLoader(jars.toArray(URL[]::new), parent);
    SdkIsolation.attach(job);
    Thread.currentThread().setContextClassLoader(job);

    // The first class of the client's ancestry that is not of S3 itself is of the SDK's core.
    Class<?> client = job.loadClass(System.getenv("JOB_CLIENT"));
    Class<?> core = client.isInterface() ? client.getInterfaces()[0] : client.getSuperclass();
    System.out.println("core from " + core.getProtectionDomain().getCodeSource().getLocation());
    StoreProbe.use(args);
  }
}

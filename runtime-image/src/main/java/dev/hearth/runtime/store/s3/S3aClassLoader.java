package dev.hearth.runtime.store.s3;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.Enumeration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Hearth's S3A over Hearth's AWS SDK, for a JVM whose class path starts with another SDK. */
final class S3aClassLoader extends URLClassLoader {
  private static final String S3A = "org.apache.hadoop.fs.s3a.";

  static {
    registerAsParallelCapable();
  }

  private final Set<String> relinkedPackages = ConcurrentHashMap.newKeySet();

  S3aClassLoader(S3Libraries libraries) {
    super(libraries.urls(), getSystemClassLoader());
  }

  /** The class path, with this S3A in place of the one that would link to the other SDK. */
  ClassLoader overClassPath() {
    return new Redirect(this);
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    synchronized (getClassLoadingLock(name)) {
      Class<?> loaded = findLoadedClass(name);
      if (loaded != null) {
        return loaded;
      }
      return findResource(S3Libraries.classFile(name)) != null ? findClass(name) : inherit(name);
    }
  }

  /**
   * A credential provider or a signer must implement the interfaces of this SDK. So a class that
   * uses the SDK is defined again here, and with it the package whose private parts it may need.
   */
  private Class<?> inherit(String name) throws ClassNotFoundException {
    String inPackage = name.substring(0, name.lastIndexOf('.') + 1);
    try (InputStream in = getParent().getResourceAsStream(S3Libraries.classFile(name))) {
      if (in != null) {
        byte[] code = in.readAllBytes();
        if (relinkedPackages.contains(inPackage) || usesSdk(new String(code, ISO_8859_1))) {
          relinkedPackages.add(inPackage);
          return defineClass(name, code, 0, code.length);
        }
      }
    } catch (IOException e) {
      throw new ClassNotFoundException(name, e);
    }
    return getParent().loadClass(name);
  }

  private static boolean usesSdk(String code) {
    return code.contains("software/amazon/awssdk/")
        || code.contains("com/amazonaws/")
        || code.contains(S3A.replace('.', '/'));
  }

  @Override
  public @Nullable URL getResource(String name) {
    URL own = findResource(name);
    return own != null ? own : super.getResource(name);
  }

  @Override
  public Enumeration<URL> getResources(String name) throws IOException {
    return S3Libraries.cover(name) ? findResources(name) : super.getResources(name);
  }

  private static final class Redirect extends ClassLoader {
    static {
      registerAsParallelCapable();
    }

    private final ClassLoader s3a;

    Redirect(ClassLoader s3a) {
      super(getSystemClassLoader());
      this.s3a = s3a;
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
      return (name.startsWith(S3A) ? s3a : getParent()).loadClass(name);
    }
  }
}

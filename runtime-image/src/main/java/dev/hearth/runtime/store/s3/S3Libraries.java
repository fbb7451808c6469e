package dev.hearth.runtime.store.s3;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.JarURLConnection;
import java.net.MalformedURLException;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** The jars of Hearth's S3 support that are on this JVM's class path. */
final class S3Libraries {
  /** What Spark's distribution lacks. It has the HTTP libraries, and so hides a job's copy too. */
  private static final List<String> FOLDERS =
      List.of("software/amazon/", "com/amazonaws/", "org/reactivestreams/", "org/wildfly/openssl/");

  private static final String SERVICES = "META-INF/services/";

  private static final List<String> SDK_CLASSES =
      List.of(
          "software/amazon/awssdk/core/SdkClient.class",
          "software/amazon/awssdk/services/s3/S3Client.class",
          "com/amazonaws/AmazonWebServiceClient.class",
          "com/amazonaws/services/s3/AmazonS3.class");

  private final List<Path> jars;
  private @Nullable List<String> classFiles;

  private S3Libraries(List<Path> jars) {
    this.jars = jars;
  }

  /** Empty when the image has an S3A of its own. */
  static Optional<S3Libraries> onClassPath() throws IOException {
    try {
      Path home =
          Path.of(S3Libraries.class.getProtectionDomain().getCodeSource().getLocation().toURI())
              .resolveSibling(".");
      S3Libraries libraries =
          new S3Libraries(S3Jars.forHadoopOf(ClassLoader.getSystemClassLoader(), home));
      URL s3a = ClassLoader.getSystemResource(S3Jars.FILE_SYSTEM);
      return s3a != null && libraries.hold(s3a) ? Optional.of(libraries) : Optional.empty();
    } catch (URISyntaxException e) {
      throw new IOException(e);
    }
  }

  /** Whether a class file or resource belongs to one of these libraries, in any version. */
  static boolean cover(String resource) {
    String path =
        resource.startsWith(SERVICES)
            ? resource.substring(SERVICES.length()).replace('.', '/')
            : resource;
    return FOLDERS.stream().anyMatch(path::startsWith);
  }

  static String classFile(String className) {
    return className.replace('.', '/') + ".class";
  }

  /** Whether another AWS SDK comes first on the class path: the image's, or extraClassPath's. */
  boolean areBehindAnotherSdk() {
    return SDK_CLASSES.stream()
        .map(ClassLoader::getSystemResource)
        .anyMatch(first -> first != null && !hold(first));
  }

  boolean hold(URL resource) {
    try {
      if (resource.openConnection() instanceof JarURLConnection entry) {
        Path file = Path.of(entry.getJarFileURL().toURI());
        for (Path jar : jars) {
          if (Files.isSameFile(jar, file)) {
            return true;
          }
        }
      }
      return false;
    } catch (IOException | URISyntaxException | IllegalArgumentException notOneOfOurs) {
      return false;
    }
  }

  URL[] urls() {
    URL[] urls = new URL[jars.size()];
    try {
      for (int i = 0; i < urls.length; i++) {
        urls[i] = jars.get(i).normalize().toUri().toURL();
      }
    } catch (MalformedURLException e) {
      throw new UncheckedIOException(e);
    }
    return urls;
  }

  synchronized Stream<String> classFiles() {
    if (classFiles == null) {
      List<String> names = new ArrayList<>();
      for (Path jar : jars) {
        try (ZipFile zip = new ZipFile(jar.toFile())) {
          zip.stream()
              .map(ZipEntry::getName)
              .filter(name -> name.endsWith(".class") && !name.contains("$") && cover(name))
              .forEach(names::add);
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
      classFiles = names;
    }
    return classFiles.stream();
  }
}

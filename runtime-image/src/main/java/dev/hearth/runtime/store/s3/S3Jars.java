package dev.hearth.runtime.store.s3;

import dev.hearth.runtime.job.JobClassPath;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.stream.Stream;

/** The S3 jars in Hearth's home. S3A works only with the Hadoop of its own minor version. */
public final class S3Jars {
  static final String FILE_SYSTEM = "org/apache/hadoop/fs/s3a/S3AFileSystem.class";

  private static final String WITH_SDK_V1 = "3.3";
  private static final String NEWEST = "3.5";
  private static final String SDK_PLUGINS =
      "(s3-transfer-manager|apache-client|netty-nio-client)-.*";

  private S3Jars() {}

  /** What a class path that holds Hadoop needs for S3; nothing if it has an S3A of its own. */
  public static List<Path> missingFrom(ClassLoader classPath, Path home) throws IOException {
    if (classPath.getResource(FILE_SYSTEM) != null) {
      return List.of();
    }
    List<Path> jars = forHadoopOf(classPath, home);
    if (hasOlderSdk(classPath)) {
      jars.removeIf(jar -> jar.getFileName().toString().matches(SDK_PLUGINS));
    }
    return jars;
  }

  /** One that would find Hearth's plugins on the class path, and fail to link them. */
  private static boolean hasOlderSdk(ClassLoader classPath) {
    String core = "software/amazon/awssdk/core/";
    return classPath.getResource(core + "SdkClient.class") != null
        && classPath.getResource(core + "useragent/BusinessMetricFeatureId.class") == null;
  }

  static List<Path> forHadoopOf(ClassLoader classPath, Path home) throws IOException {
    String version = hadoopVersion(classPath);
    String line =
        Stream.of(WITH_SDK_V1, "3.4")
            .filter(known -> version.startsWith(known + "."))
            .findAny()
            .orElse(NEWEST);
    List<Path> jars = new ArrayList<>(JobClassPath.jarsIn(home.resolve("s3a").resolve(line)));
    if (!line.equals(WITH_SDK_V1)) {
      jars.addAll(JobClassPath.jarsIn(home.resolve("s3")));
    }
    return jars;
  }

  private static String hadoopVersion(ClassLoader classPath) throws IOException {
    Properties build = new Properties();
    try (InputStream in = classPath.getResourceAsStream("common-version-info.properties")) {
      if (in != null) {
        build.load(in);
      }
    }
    return build.getProperty("version", "");
  }
}

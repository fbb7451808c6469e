package dev.hearth.runtime.store.s3;

import java.io.IOException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** How the S3A of Hadoop 3.3 differs from later ones. */
public final class Hadoop33 {
  private Hadoop33() {}

  /** Whether this JVM's S3A is of that line, the last one on version 1 of the AWS SDK. */
  public static boolean isInUse() {
    return ClassLoader.getSystemResource(S3Jars.FILE_SYSTEM) != null
        && ClassLoader.getSystemResource("org/apache/hadoop/fs/s3a/impl/AWSClientConfig.class")
            == null;
  }

  /** Only a status of S3A's own class spares the HEAD request when a file is opened. */
  public static FileStatus status(FileSystem s3a, Path file, long length) throws IOException {
    try {
      return Class.forName(
              "org.apache.hadoop.fs.s3a.S3AFileStatus", true, s3a.getClass().getClassLoader())
          .asSubclass(FileStatus.class)
          .getConstructor(
              long.class,
              long.class,
              Path.class,
              long.class,
              String.class,
              String.class,
              String.class)
          .newInstance(length, 0L, s3a.makeQualified(file), 0L, "", null, null);
    } catch (ReflectiveOperationException vendorsBuild) {
      return s3a.getFileStatus(file);
    }
  }
}

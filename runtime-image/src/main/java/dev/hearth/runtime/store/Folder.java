package dev.hearth.runtime.store;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.runtime.store.s3.Hadoop33;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FSDataOutputStreamBuilder;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FutureDataInputStreamBuilder;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.MultipartUploader;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.util.functional.FutureIO;

/** A job's folder, or a pool's. Names are relative to it, so nothing outside it can be touched. */
public final class Folder {
  private static final int UPLOADS_PER_LISTING = 1000;

  private final FileSystem fileSystem;
  private final Path root;
  private final boolean s3;
  private final boolean olderS3a;

  /** Opens a client of its own, which the job can neither close nor reconfigure. */
  public Folder(String location, Configuration settings) throws IOException {
    root = new Path(location);
    s3 = "s3a".equals(root.toUri().getScheme());
    olderS3a = s3 && Hadoop33.isInUse();
    // Hadoop closes every client in its cache when the JVM exits, before the journal's last write.
    // The cache holds even those from FileSystem.newInstance.
    Configuration uncached = new Configuration(settings);
    String scheme = requireNonNullElse(root.toUri().getScheme(), "file");
    uncached.setBoolean("fs." + scheme + ".impl.disable.cache", true);
    FileSystem opened = FileSystem.get(root.toUri(), uncached);
    // Parts carry their own checksums; this one would put a second file beside each.
    fileSystem = opened instanceof LocalFileSystem local ? local.getRawFileSystem() : opened;
  }

  private Folder(Folder parent, String name) {
    root = parent.path(name);
    s3 = parent.s3;
    olderS3a = parent.olderS3a;
    fileSystem = parent.fileSystem;
  }

  public Folder subfolder(String name) {
    return new Folder(this, name);
  }

  /** Every file below it, by the subfolder that holds it. */
  public Map<String, List<FileStatus>> filesBySubfolder() throws IOException {
    Map<String, List<FileStatus>> found = new HashMap<>();
    for (FileStatus file : FileTrees.filesIn(fileSystem, root)) {
      Path top = file.getPath();
      while (top.depth() > root.depth() + 1) {
        top = top.getParent();
      }
      found.computeIfAbsent(top.getName(), name -> new ArrayList<>()).add(file);
    }
    return found;
  }

  public void createRoot() throws IOException {
    if (!fileSystem.mkdirs(root)) {
      throw new IOException("Cannot create " + root);
    }
  }

  public String locationOf(String name) {
    return path(name).toString();
  }

  /**
   * On S3, one request when the stream is closed: no probe for what is there already. Hadoop 3.3
   * has no such option, and first asks whether the name is a folder.
   */
  public FSDataOutputStream create(String name) throws IOException {
    FSDataOutputStreamBuilder<?, ?> file = fileSystem.createFile(path(name));
    return file.recursive().overwrite(true).opt("fs.s3a.create.performance", true).build();
  }

  /** On S3, one request: with the length given, there is no need to ask for it. */
  public InputStream open(String name, long length) throws IOException {
    FutureDataInputStreamBuilder file =
        fileSystem
            .openFile(path(name))
            .opt("fs.option.openfile.length", Long.toString(length))
            .opt("fs.option.openfile.read.policy", "whole-file");
    if (olderS3a) {
      file.withFileStatus(Hadoop33.status(fileSystem, path(name), length));
    }
    return FutureIO.awaitFuture(file.build());
  }

  public void write(String name, byte[] content) throws IOException {
    try (OutputStream out = create(name)) {
      out.write(content);
    }
  }

  public byte[] read(String name) throws IOException {
    try (InputStream in = fileSystem.open(path(name))) {
      return in.readAllBytes();
    }
  }

  /** The lengths of the files in a subfolder, by name; empty when there is no such folder. */
  public Map<String, Long> list(String subfolder) throws IOException {
    try {
      return Arrays.stream(fileSystem.listStatus(path(subfolder)))
          .filter(FileStatus::isFile)
          .collect(Collectors.toMap(file -> file.getPath().getName(), FileStatus::getLen));
    } catch (FileNotFoundException none) {
      return Map.of();
    }
  }

  public void delete(String name) throws IOException {
    delete(path(name));
  }

  /** Removes the folder itself, with any uploads into it that were never finished. */
  public void deleteAll() throws IOException {
    delete(root);
    if (s3) {
      abortUploads();
    }
  }

  /**
   * S3A's option for this is missing from Hadoop 3.3, and asks in a way that some stores refuse. As
   * with that option, a store that will not list uploads does not fail the deletion.
   */
  private void abortUploads() {
    try (MultipartUploader uploads = fileSystem.createMultipartUploader(root).build()) {
      int aborted;
      do {
        aborted = FutureIO.awaitFuture(uploads.abortUploadsUnderPath(root));
      } while (aborted >= UPLOADS_PER_LISTING);
    } catch (IOException | RuntimeException e) {
      System.err.println("Unfinished uploads under " + root + " were not removed: " + e);
    }
  }

  private void delete(Path path) throws IOException {
    if (!fileSystem.delete(path, true) && !s3 && fileSystem.exists(path)) {
      throw new IOException("Cannot delete " + path);
    }
  }

  private Path path(String name) {
    return new Path(root, name);
  }
}

package dev.hearth.runtime.spark.program;

import dev.hearth.protocol.Failure;
import dev.hearth.runtime.job.Daemons;
import dev.hearth.runtime.job.JobFailure;
import dev.hearth.runtime.job.ProcessEnvironment;
import dev.hearth.runtime.spark.ScalaCollections;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.deploy.SparkHadoopUtil;
import org.apache.spark.util.DependencyUtils;
import org.apache.spark.util.Utils;

/**
 * Puts the job's files and unpacked archives in the driver's working folder, as Spark does on
 * Kubernetes. Under {@code hearth run} that folder is the user's own, so they are links to the
 * scratch folder, which replace nothing and go when the driver ends.
 */
final class WorkingFolder {
  private static final String ARCHIVES = "spark.archives";
  private static final String STAGED = "staged-files";

  private final SparkConf conf = new SparkConf(false);
  private final Configuration hadoop;
  private final Path staged;

  private WorkingFolder(Map<String, String> settings) throws IOException {
    settings.forEach(conf::set);
    hadoop = SparkHadoopUtil.get().newConfiguration(conf);
    staged = ProcessEnvironment.scratch(STAGED);
  }

  static void fill(Map<String, String> settings) throws IOException {
    List<String> keys = List.of("spark.files", "spark.submit.pyFiles", ARCHIVES);
    if (keys.stream().anyMatch(settings::containsKey)) {
      WorkingFolder folder = new WorkingFolder(settings);
      for (String key : keys) {
        for (String uri : folder.uris(settings.getOrDefault(key, ""))) {
          folder.add(uri, key.equals(ARCHIVES));
        }
      }
    }
  }

  private List<String> uris(String list) {
    return ScalaCollections.toList(
        Utils.stringToSeq(DependencyUtils.resolveGlobPaths(list, hadoop)));
  }

  private void add(String given, boolean archive) throws IOException {
    Path source = fetch(given.replaceFirst("#.*", ""));
    String alias = Utils.resolveURI(given).getFragment();
    Path name = Path.of(alias != null ? alias : String.valueOf(source.getFileName())).normalize();
    Path link = name.toAbsolutePath();
    if (isFromEarlierDriver(link)) {
      Files.delete(link);
    }
    if (Files.exists(link, LinkOption.NOFOLLOW_LINKS)) {
      if (!Files.exists(link) || !Files.isSameFile(link, source)) {
        System.err.println(link + " exists already, so the driver sees it in place of " + given);
      }
      return;
    }
    Path target = Files.createTempDirectory(staged, "").resolve(link.getFileName());
    if (archive) {
      Utils.unpack(source.toFile(), target.toFile());
    } else if (source.startsWith(staged)) {
      Files.move(source, target);
    } else if (Files.isDirectory(source)) {
      Files.createSymbolicLink(target, source);
    } else {
      Files.copy(source, target);
    }
    link(link, target);
  }

  private Path fetch(String uri) throws IOException {
    try {
      URI local =
          Utils.resolveURI(
              DependencyUtils.downloadFile(
                  uri, Files.createTempDirectory(staged, "").toFile(), conf, hadoop));
      Path file = Path.of(local.getPath());
      if (!Files.exists(file)) {
        throw new FileNotFoundException(file.toString());
      }
      return file;
    } catch (FileNotFoundException e) {
      throw new JobFailure(
          Failure.Kind.EXCEPTION,
          "There is no file " + uri + ". Correct application.files, pyFiles or archives",
          null,
          e);
    }
  }

  /** A driver that was killed leaves its links, and the operator deletes what they point to. */
  private static boolean isFromEarlierDriver(Path link) throws IOException {
    return Files.isSymbolicLink(link)
        && !Files.exists(link)
        && Files.readSymbolicLink(link).toString().contains("/" + STAGED + "/");
  }

  private static void link(Path link, Path target) {
    try {
      Files.createSymbolicLink(link, target);
    } catch (IOException e) {
      // A read-only folder. SparkFiles.get still finds the file.
      System.err.println("The driver's working folder cannot hold " + link + ": " + e);
      return;
    }
    Runtime.getRuntime().addShutdownHook(Daemons.thread("unlink", () -> unlink(link, target)));
  }

  private static void unlink(Path link, Path target) {
    try {
      if (Files.isSymbolicLink(link) && Files.readSymbolicLink(link).equals(target)) {
        Files.delete(link);
      }
    } catch (IOException e) {
      System.err.println(link + " was left behind; delete it by hand. Cause: " + e);
    }
  }
}

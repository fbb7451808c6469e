package dev.hearth.runtime.journal;

import static java.util.Objects.requireNonNull;

import dev.hearth.runtime.store.FileTrees;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;

/** The files of one write, among all that lie in its folder. */
public final class OutputFiles {
  private static final String SUCCESS = "_SUCCESS";

  private final WriteIntent write;
  private final Path folder;
  private final FileSystem fileSystem;

  public OutputFiles(WriteIntent write, Configuration settings) throws IOException {
    this.write = write;
    this.folder = new Path(requireNonNull(write.folder()));
    FileSystem opened = folder.getFileSystem(settings);
    // The wrapper hides checksum files, which would keep a folder from being empty.
    this.fileSystem = opened instanceof LocalFileSystem local ? local.getRawFileSystem() : opened;
  }

  /**
   * The data files that readers see.
   *
   * @param own how many of them the write made
   */
  public record Count(int own, int all) {}

  public Count count() throws IOException {
    List<Path> data = list().stream().filter(this::isData).toList();
    return new Count((int) data.stream().filter(this::isOwn).count(), data.size());
  }

  /** Whether its files can be told from a finished output that another job has since put there. */
  public boolean areKnown() throws IOException {
    return !write.mark().isEmpty() || !fileSystem.exists(new Path(folder, SUCCESS));
  }

  /** Hadoop's committer would publish a dead job's finished tasks along with the next job's. */
  public void removeUnpublished() throws IOException {
    for (Path file : list()) {
      if (isOwn(file) && !isData(file)) {
        fileSystem.delete(file, false);
      }
    }
    fileSystem.delete(new Path(folder, ".spark-staging-" + write.mark()), true);
  }

  /**
   * Removes all of its files.
   *
   * @param withFolder whether the folder goes too, if nothing else is in it
   */
  public void remove(boolean withFolder) throws IOException {
    boolean empty = true;
    for (Path file : list()) {
      if (isOwn(file)) {
        fileSystem.delete(file, false);
      } else {
        empty &= file.getName().contains(SUCCESS);
      }
    }
    fileSystem.delete(
        empty && withFolder ? folder : new Path(folder, ".spark-staging-" + write.mark()), true);
  }

  private boolean isOwn(Path file) {
    return write.mark().isEmpty()
        ? file.getName().matches("\\.?part-.*")
        : file.getName().contains(write.mark());
  }

  private boolean isData(Path file) {
    for (Path part = file; part.depth() > folder.depth(); part = part.getParent()) {
      String name = part.getName();
      if (name.startsWith(".") || (name.startsWith("_") && !name.contains("="))) {
        return false;
      }
    }
    return true;
  }

  private List<Path> list() throws IOException {
    return FileTrees.filesIn(fileSystem, folder).stream().map(FileStatus::getPath).toList();
  }
}

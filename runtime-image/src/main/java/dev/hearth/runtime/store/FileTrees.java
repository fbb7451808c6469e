package dev.hearth.runtime.store;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocatedFileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RemoteIterator;

/** Lists all the files below a folder. */
public final class FileTrees {
  private FileTrees() {}

  /** Empty when there is no such folder. */
  public static List<FileStatus> filesIn(FileSystem fileSystem, Path folder) throws IOException {
    List<FileStatus> files = new ArrayList<>();
    try {
      if (fileSystem.getUri().getScheme().startsWith("s3")) {
        for (RemoteIterator<LocatedFileStatus> each = fileSystem.listFiles(folder, true);
            each.hasNext(); ) {
          files.add(each.next());
        }
      } else {
        // Elsewhere, listFiles asks for each file's blocks, or starts a process for its
        // permissions.
        for (FileStatus child : fileSystem.listStatus(folder)) {
          files.addAll(child.isDirectory() ? filesIn(fileSystem, child.getPath()) : List.of(child));
        }
      }
    } catch (FileNotFoundException e) {
      if (fileSystem.exists(folder)) {
        throw e;
      }
    }
    return files;
  }
}

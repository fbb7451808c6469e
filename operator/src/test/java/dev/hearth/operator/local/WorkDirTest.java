package dev.hearth.operator.local;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WorkDirTest {
  @TempDir Path folder;

  @Test
  void aTreeIsDeletedWhileAnotherProcessDeletesItToo() throws Exception {
    Path tree = folder.resolve("tree");
    for (int file = 0; file < 5_000; file++) {
      Files.createFile(Files.createDirectories(tree.resolve("d" + file % 50)).resolve("f" + file));
    }

    Process other = new ProcessBuilder("rm", "-rf", tree.toString()).start();
    WorkDir.deleteTree(tree);
    other.waitFor();

    assertThat(tree).doesNotExist();
  }

  @Test
  void aLinkIsDeletedAndWhatItLeadsToIsKept() throws IOException {
    Path kept = Files.createFile(Files.createDirectory(folder.resolve("data")).resolve("kept"));
    Path tree = Files.createDirectory(folder.resolve("tree"));
    Files.createSymbolicLink(tree.resolve("link"), kept.getParent());

    WorkDir.deleteTree(tree);

    assertThat(tree).doesNotExist();
    assertThat(kept).exists();
  }

  @Test
  void scratchThatCannotBeDeletedEndsNothing() throws IOException {
    try (WorkDir work = WorkDir.open(folder)) {
      // Unlike permissions, a file in place of the parent folder stops root too.
      Path parent = work.scratch("driver-1").getParent();
      Files.delete(parent);
      Files.createFile(parent);

      work.dropScratch("driver-1");

      assertThat(parent).isRegularFile();
    }
  }
}

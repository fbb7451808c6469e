package dev.hearth.release;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArchiveIT {

  @Test
  void runsTheFirstExampleAsAKubectlPluginOutsideTheCheckout(@TempDir Path temporary)
      throws Exception {
    String name = "hearth-" + System.getProperty("hearth.version");
    Path folder = Files.createDirectory(temporary.resolve("with space"));
    run(folder, "tar", "-xf", Path.of("target", name + ".tar").toAbsolutePath().toString());
    Path plugin =
        Files.createSymbolicLink(folder.resolve("kubectl-hearth"), Path.of(name, "hearth"));

    String output = run(folder, plugin.toString(), "run", name + "/examples/pagerank.yaml");

    assertThat(output)
        .contains("total 20000.0000", "pagerank succeeded")
        .doesNotContain("building");
    assertThat(folder.resolve(name + "/crd.yaml"))
        .hasSameTextualContentAs(folder.resolve(name + "/charts/hearth/files/crd.yaml"));
  }

  private static String run(Path folder, String... command)
      throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }
}

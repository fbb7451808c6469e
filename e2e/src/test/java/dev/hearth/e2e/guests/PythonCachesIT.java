package dev.hearth.e2e.guests;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.e2e.local.Job;
import dev.hearth.e2e.local.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PythonCachesIT {
  private static final Path PROGRAMS = Job.ROOT.resolve("e2e/src/test/resources/caches");

  @TempDir Path folder;

  private Job job(String program) {
    return Job.in(folder)
        .withYaml("driver", "{}")
        .withYaml("executors", "{count: 0}")
        .with("application.file", PROGRAMS.resolve(program).toString());
  }

  /** The call site of the line that ends with this comment. */
  private static String line(String comment) throws IOException {
    List<String> lines = Files.readAllLines(PROGRAMS.resolve("call_sites.py"));
    return "call_sites.py:"
        + IntStream.rangeClosed(1, lines.size())
            .filter(number -> lines.get(number - 1).endsWith("# " + comment))
            .findFirst()
            .orElseThrow();
  }

  @Test
  void noneLosesNoDataAndChangesNoAnswer() {
    Run run =
        job("under_none.py")
            .args(folder)
            .withYaml("persistence.rules", "[{callSite: 'under_none.py:*', level: NONE}]")
            .succeeds();

    assertThat(run.facts())
        .containsEntry("local rdds", "[8, 8]")
        .containsEntry("local datasets", "{8}")
        .containsEntry("persisted again", "4")
        .containsEntry("isCached", "[True, False]")
        .containsEntry("varied", "[]")
        .containsEntry("same time", "True")
        .containsEntry("overwritten", "10")
        .containsEntry("through an rdd", "6")
        .containsEntry("through a cache", "6")
        .containsEntry("cached rdd", "6");
    assertThat(run.output()).contains("no write touches: Serialized 1x Replicated");
    assertThat(run.advice()).anyMatch(advice -> advice.contains(" is NONE, because "));
  }

  @Test
  void statusNamesOnlyTheProgramsOwnLines() throws IOException {
    Path packages = Files.createDirectory(folder.resolve("site-packages"));
    Files.writeString(packages.resolve("installed.py"), "def cache(rows):\n    rows.cache()\n");
    Run run =
        job("call_sites.py")
            .args(Files.writeString(folder.resolve("points.txt"), "1 1:2\n"))
            .env("PYTHONPATH", packages.toString())
            .with(
                "persistence.rules",
                List.of(
                    Map.of("callSite", line("own"), "level", "NONE"),
                    Map.of("callSite", line("uncached"), "level", "NONE"),
                    Map.of("callSite", "installed.py:2", "level", "DISK_ONLY")))
            .succeeds();

    assertThat(run.status().at("/cache/datasets"))
        .extracting(
            dataset -> dataset.path("callSite").asText() + " " + dataset.path("level").asText())
        .containsExactlyInAnyOrder(
            line("own") + " NONE",
            line("mllib") + " MEMORY_ONLY",
            line("installed") + " DISK_ONLY",
            line("pool") + " MEMORY_AND_DISK",
            line("uncached") + " NONE");
    assertThat(run.advice())
        .filteredOn(advice -> !advice.contains("the code asks for"))
        .singleElement()
        .asString()
        .startsWith("Dataset [slow] (" + line("repeated") + ") was computed 3 times");
    assertThat(run.status("cache.capacity")).isNotEqualTo("0");
  }
}

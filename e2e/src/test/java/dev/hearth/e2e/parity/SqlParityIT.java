package dev.hearth.e2e.parity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.hearth.e2e.local.Job;
import dev.hearth.e2e.spark.SparkUnderTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Results are compared as files, because spark-sql prints them in another form. */
class SqlParityIT {
  @Test
  void aScriptWithHiveTablesWritesWhatItDoesUnderSparkSql(@TempDir Path stock, @TempDir Path hearth)
      throws IOException {
    assumeTrue(SparkUnderTest.CURRENT.isPackaged(), "this Spark is assembled without spark-sql");
    submission(stock).underStockSpark().orThrow();
    submission(hearth).asManifest().with("persistence.level", "OFF_HEAP").succeeds();

    assertThat(ProgramOutput.of("", hearth))
        .isEqualTo(ProgramOutput.of("", stock))
        .containsEntry("out/totals", "[0,18,2024-02-29, 1,12,2024-02-29, 2,15,2024-02-29]");

    // A later job finds the tables, as it would under spark-submit.
    Job later =
        Job.in(hearth)
            .withYaml("executors", "{count: 0}")
            .with(
                "application.sql",
                "INSERT INTO orc_rows VALUES (1, 1); SELECT count(*) + 9000 FROM orc_rows");
    assertThat(later.succeeds().output()).contains("9011");
  }

  private static ProgramSubmission submission(Path folder) throws IOException {
    String script = Files.readString(Job.ROOT.resolve("e2e/src/test/parity/tables.sql"));
    Path file =
        Files.writeString(folder.resolve("tables.sql"), script.replace("OUT/", folder + "/out/"));
    return new ProgramSubmission(folder, file.toString(), List.of(), Map.of(), Map.of(), Map.of());
  }
}

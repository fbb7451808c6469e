package dev.hearth.e2e.parity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.hearth.e2e.local.Job;
import dev.hearth.e2e.local.Run;
import dev.hearth.e2e.spark.Libraries;
import dev.hearth.e2e.spark.Packages;
import dev.hearth.e2e.spark.SparkUnderTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** Programs with no checkpoint call, on libraries that know nothing of Hearth. */
class AnyJobResumeIT {
  private static final Path PROGRAMS = Job.ROOT.resolve("e2e/src/test/resources/resume");

  private final Libraries libraries = new Libraries(SparkUnderTest.CURRENT);

  @TempDir Path folder;

  private static Job resuming(Job job) {
    return job.withYaml("driver", "{memory: 2Gi}")
        .withYaml("executors", "{count: 0, slots: 2}")
        .with("checkpoint.resume", true)
        .with("backoffLimit", 0);
  }

  @Test
  @Tag("every-policy")
  @Execution(ExecutionMode.CONCURRENT)
  void aSecondAttemptGetsTheSameResultsWithoutRunningAJob() {
    Job job =
        resuming(Job.in(folder))
            .with("application.file", PROGRAMS.resolve("replays.py").toString())
            .env("PYTHONPATH", libraries.python().toString());
    Run failed = job.fails();
    assertThat(failed.status("message")).contains("an outage");
    assertThat(failed.output()).containsPattern("Spark's name: parquet at \\w+Accessor");

    Run resumed = job.with("executors.slots", 3).succeeds();

    assertThat(failed.facts()).hasSize(20).doesNotContainValue("0");
    Map<String, String> expected = new TreeMap<>(failed.facts());
    expected.replaceAll((name, value) -> name.startsWith("jobs") ? "0" : value);
    assertThat(resumed.facts())
        .as(resumed.status().path("checkpoints").toString())
        .containsAllEntriesOf(expected);
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void tablesGetEachWriteOnce() throws IOException {
    Run last =
        dyingAfter(folder, List.of(kinds().contains("delta_lake") ? "delta_lake-4" : "parquet-6"));

    assertThat(last.facts())
        .containsEntry("jdbc-1", "(3, 30)")
        .containsEntry("jdbc-3", "(6, 60)")
        .containsEntry("parquet-1", "(3, 30)")
        .containsEntry("parquet-5", "(7, 70)");
    if (kinds().contains("iceberg")) {
      assertThat(last.facts())
          .containsEntry("iceberg-1", "(3, 30)")
          .containsEntry("iceberg-5", "(8, 72)");
    }
    if (kinds().contains("delta_lake")) {
      assertThat(last.facts())
          .containsEntry("delta_lake-1", "(3, 30)")
          .containsEntry("delta_lake-6", "(8, 172)");
    }
    assertThat(last.status().at("/checkpoints/resume/skipped").toString())
        .contains("tables.py:", "JDBC table t");
  }

  @Test
  @Tag("long")
  @Execution(ExecutionMode.CONCURRENT)
  void tablesEndAsUnderSparkSubmitThoughTheDriverDiesAfterEveryStep() throws IOException {
    // Only one JVM at a time can open the database.
    Map<String, String> stock =
        Run.factsIn(tables(folder.resolve("stock")).underStockSpark("local[2]").orThrow());

    assertThat(dyingAfter(folder.resolve("hearth"), stock.keySet()).facts())
        .isNotEmpty()
        .isEqualTo(stock);
  }

  @Test
  @Tag("long")
  @Execution(ExecutionMode.CONCURRENT)
  void tablesGetEachWriteOnceThoughTheProgramIsEdited() throws IOException {
    String code =
        Files.readString(PROGRAMS.resolve("tables.py")) + "raise RuntimeError('a typo')\n";
    Path program = Files.writeString(folder.resolve("tables.py"), code);
    Job job = resuming(tables(folder).asManifest()).with("application.file", program.toString());
    Run failed = job.fails();
    Files.writeString(
        program, "# Every line has moved.\n" + code.replace("raise RuntimeError", "print"));

    Run mended = job.succeeds();

    assertThat(mended.facts()).isNotEmpty().isEqualTo(failed.facts());
    assertThat(mended.status().at("/checkpoints/resume/redone").toString())
        .doesNotContain("written again");
  }

  @Test
  @Tag("long")
  @Execution(ExecutionMode.CONCURRENT)
  void aTableThatAnotherJobHasChangedIsReadAgain() throws IOException {
    assumeTrue(kinds().size() == 4, "Delta and Iceberg have no release for this Spark");
    String delta = "delta.`" + folder.resolve("delta") + "`";
    sql(
            "create",
            "CREATE TABLE "
                + delta
                + " USING delta TBLPROPERTIES ('delta.enableDeletionVectors' = true) AS SELECT * FROM range(0, 9, 1, 1)",
            "CREATE TABLE ice.db.t USING iceberg AS SELECT * FROM range(9)")
        .succeeds();
    Job reader =
        resuming(
            sql(
                "reader",
                "SELECT sum(id) FROM " + delta,
                "SELECT sum(id) FROM ice.db.t",
                "SELECT raise_error('an outage')"));
    reader.fails();
    assertThat(reader.fails().status("checkpoints.resume.replayedActions")).isEqualTo("2");

    sql("delete", "DELETE FROM " + delta + " WHERE id = 8", "DELETE FROM ice.db.t WHERE id = 7")
        .succeeds();

    assertThat(reader.fails().facts()).containsEntry("0", "[[28]]").containsEntry("1", "[[29]]");
  }

  @Test
  @Tag("every-policy")
  @Execution(ExecutionMode.CONCURRENT)
  void anInterruptedAppendToADatabaseStopsTheJobAndKeepsItsCheckpoints() throws IOException {
    String url = "jdbc:h2:" + folder.resolve("database");
    Run run =
        resuming(
                inline(
                    "job",
                    """
       rows = spark.range(0, 4, 1, 2).checkpoint().where("id < 3 OR raise_error('an outage') IS NULL")
       rows.write.jdbc("%s", "orders", "append", {"driver": "org.h2.Driver"})
       """
                        .formatted(url)))
            .with("backoffLimit", 3)
            .with("checkpoint.retention.onFailure", "Delete")
            .fails();

    assertThat(run.status("reason")).isEqualTo("ResumeUnsafe");
    assertThat(run.status("attempt")).isEqualTo("2");
    assertThat(run.status("message")).contains("main.py:4", "the JDBC table orders");
    assertThat(run.checkpoints().resolve("manifests")).isNotEmptyDirectory();
  }

  private Job sql(String name, String... statements) throws IOException {
    return inline(
            name,
            """
       import sys
       for i, statement in enumerate(sys.argv[1:]):
           print("fact", i, "=", [list(row) for row in spark.sql(statement).collect()], flush=True)
       """)
        .args((Object[]) statements);
  }

  /** Jobs with different names have their own work folders, and share their tables. */
  private Job inline(String name, String code) throws IOException {
    return tables(folder.resolve(name))
        .asManifest()
        .conf("spark.sql.catalog.ice.warehouse", folder.resolve("iceberg"))
        .with(
            "application.file",
            Files.writeString(
                    folder.resolve(name).resolve("main.py"),
                    "from pyspark.sql import SparkSession\nspark = SparkSession.builder.getOrCreate()\n"
                        + code)
                .toString());
  }

  private Run dyingAfter(Path in, Collection<String> steps) throws IOException {
    Job job = resuming(tables(in).asManifest());
    for (String step : steps) {
      Files.createFile(Files.createDirectories(in.resolve("kills")).resolve(step));
    }
    steps.forEach(step -> assertThat(job.fails().status("message")).contains("code 9"));
    return job.succeeds();
  }

  /** Not every Spark has a release of Delta and of Iceberg. */
  private List<String> kinds() {
    return Stream.concat(
            Stream.of("jdbc", "parquet"),
            Stream.of("iceberg", "delta_lake").filter(libraries.modules()::contains))
        .toList();
  }

  private ProgramSubmission tables(Path in) throws IOException {
    Map<String, String> settings = new TreeMap<>(libraries.settings());
    settings.put("spark.sql.shuffle.partitions", "1");
    settings.put("spark.sql.catalog.ice", "org.apache.iceberg.spark.SparkCatalog");
    settings.put("spark.sql.catalog.ice.type", "hadoop");
    settings.put("spark.sql.catalog.ice.warehouse", in.resolve("iceberg").toString());
    List<String> jars =
        Stream.concat(
                libraries.jars().stream(),
                Packages.jars(List.of("com.h2database:h2:2.3.232")).stream())
            .map(Path::toString)
            .toList();
    return new ProgramSubmission(
        Files.createDirectories(in),
        PROGRAMS.resolve("tables.py").toString(),
        kinds(),
        Map.of("jars", jars),
        settings,
        Map.of());
  }
}

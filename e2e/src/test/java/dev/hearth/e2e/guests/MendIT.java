package dev.hearth.e2e.guests;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hearth.e2e.local.Job;
import dev.hearth.e2e.local.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Programs that fail, are edited, and run again. */
class MendIT {
  private static final Path PROGRAMS = Job.ROOT.resolve("e2e/src/test/resources/mend");

  @TempDir Path folder;
  private Path program;

  private Job job(String name) throws IOException {
    program = Files.copy(PROGRAMS.resolve(name), folder.resolve(name));
    return resuming(Job.in(folder)).with("application.file", program.toString());
  }

  private static Job resuming(Job job) {
    return job.withYaml("driver", "{memory: 2Gi}")
        .withYaml("executors", "{count: 0, slots: 2}")
        .with("checkpoint.resume", true)
        .with("backoffLimit", 0);
  }

  private void edit(String before, String after) throws IOException {
    String text = Files.readString(program);
    assertThat(text).containsOnlyOnce(before);
    Files.writeString(program, text.replace(before, after));
  }

  private static JsonNode resumed(Run run) {
    return run.status().at("/checkpoints/resume");
  }

  private static List<String> skipped(Run run) {
    return resumed(run)
        .path("skipped")
        .valueStream()
        .map(line -> line.asText().replaceAll(".*[/. ]", ""))
        .toList();
  }

  private Job etl() throws IOException {
    Files.writeString(folder.resolve("orders.csv"), "1,0,5\n2,1,7\n3,0,0\n4,1,20\n");
    Files.writeString(folder.resolve("rates.py"), "def in_euros(amount):\n    return 2 * amount\n");
    // The last line fails each run, so that the next one can carry on.
    Job job = job("pipeline.py");
    Files.writeString(program, "raise RuntimeError('an outage')\n", StandardOpenOption.APPEND);
    assertThat(job.fails().status("message")).contains("runing");
    edit("runing", "running");
    edit("import rates\n", "# Every line below has moved.\nimport rates\n");
    return job;
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void aPythonProgramRedoesTheStepThatWasMendedAndThoseThatDependOnIt() throws IOException {
    Job job = etl();

    Run last = job.fails();
    assertThat(last.facts()).containsEntry("totals", "[('north', 10), ('south', 54)]");
    assertThat(skipped(last))
        .as("%s", resumed(last))
        .containsExactly("clean", "paid", "converted", "running");

    edit("amount > 0", "amount > 5");
    Run second = job.fails();
    assertThat(second.facts())
        .as(second.output())
        .containsEntry("totals", "[('south', 54)]")
        .containsEntry("rows", "2");
    assertThat(skipped(second)).containsExactly("clean");
  }

  @Test
  @Tag("long")
  @Execution(ExecutionMode.CONCURRENT)
  void anEditOfAModuleRedoesOnlyTheStepsThatCallIt() throws IOException {
    Job job = etl();
    Files.writeString(
        folder.resolve("rates.py"), "def in_euros(amount):\n    return 100 * amount\n");
    edit("append", "overwrite");

    Run run = job.fails();

    assertThat(run.facts())
        .as(run.output())
        .containsEntry("totals", "[('north', 500), ('south', 2700)]");
    assertThat(skipped(run)).containsExactly("clean", "paid");
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void soDoesASqlScript() throws IOException {
    Job job = job("report.sql").conf("spark.sql.catalogImplementation", "in-memory");
    mendsScript(job);
  }

  @Test
  @Tag("long")
  @Execution(ExecutionMode.CONCURRENT)
  void soDoesOneWithAMetastore() throws IOException {
    mendsScript(job("report.sql"));
  }

  private void mendsScript(Job job) throws IOException {
    Files.writeString(program, "SELECT raise_error('an outage');\n", StandardOpenOption.APPEND);
    assertThat(job.fails().status("message")).contains("totl");

    edit("totl", "total");
    edit("CREATE TABLE orders", "-- Every line below has moved.\nCREATE TABLE orders");
    Run last = job.conf("spark.sql.shuffle.partitions", 3).fails();
    assertThat(last.output()).contains("fact total = 190 of 4;");
    assertThat(skipped(last))
        .as("%s", resumed(last))
        .containsExactly("orders", "paid", "shops", "totals");

    edit("amount > 0", "amount > 16");
    Run second = job.fails();
    assertThat(second.output()).contains("fact total = 54 of 3;");
    assertThat(skipped(second)).containsExactly("orders", "shops");
  }

  @Test
  @Tag("long")
  @Execution(ExecutionMode.CONCURRENT)
  void eachJobOfAChainKnowsTheWritesOfAllBeforeIt() {
    Run last = null;
    for (String ending : List.of("1 / 0", "a syntax error", "2 / 0")) {
      Job job =
          inline(
              folder.resolve(ending.substring(0, 1)),
              """
              spark.range(10).write.mode("append").csv("%1$s/log")
              print("fact rows =", spark.read.csv("%1$s/log").count())
              %2$s
              """
                  .formatted(folder, ending));
      last =
          (last == null
                  ? job
                  : job.with("checkpoint.restoreFrom", last.status("checkpoints.location")))
              .fails();
    }

    assertThat(last.facts()).containsEntry("rows", "10");
    assertThat(last.notRestored()).doesNotContain("no checkpoint");
  }

  @Test
  @Tag("long")
  @Execution(ExecutionMode.CONCURRENT)
  void checkpointsAndStoredCachesOutliveAnEditElsewhere() {
    String code =
        """
        keyed = spark.range(9).repartition(2).selectExpr("id", "monotonically_increasing_id() AS key").cache()
        doubled = spark.sparkContext.parallelize(range(9), 2).map(lambda n: 2 * n)
        doubled.checkpoint()
        print("fact sum =", keyed.checkpoint().count() + doubled.sum())
        """;
    Run failed = inline(folder.resolve("first"), code + "1 / 0").fails();

    Run run =
        inline(folder.resolve("second"), "\n" + code)
            .with("checkpoint.restoreFrom", failed.status("checkpoints.location"))
            .succeeds();

    assertThat(run.facts()).containsEntry("sum", "81");
    assertThat(run.status("checkpoints.restored")).as(run.notRestored()).isEqualTo("2");
    assertThat(run.status("checkpoints.resume.restoredCaches")).isEqualTo("1");
  }

  /** Each is a program before and after an edit, and what status must then say. */
  static Stream<Arguments> staleWrites() {
    String append = "spark.range(%d).write.mode('append').csv('log')\n";
    String count = "spark.read.schema('id long').csv('log').count()\n";
    String create = "spark.range(1).write.csv('log')\n";
    String copy = "spark.read.csv('inbox.csv').limit(%d).write.csv('log')\n";
    String deliver = "open('inbox.csv', 'w').write('%s')\n";
    String fetch = "spark.createDataFrame([('%s',)]).write.csv('log')\n";
    return Stream.of(
        Arguments.of(
            fetch.formatted("one page"), fetch.formatted("the next"), "has already written"),
        Arguments.of(
            append.formatted(3), append.formatted(4), "its query or a function in it has changed"),
        Arguments.of(
            create + append.formatted(3) + count,
            create + count + append.formatted(3),
            "only afterwards"),
        Arguments.of(
            deliver.formatted("a") + copy.formatted(1),
            deliver.formatted("b") + copy.formatted(2),
            "has already written"));
  }

  @Tag("long")
  @ParameterizedTest
  @MethodSource("staleWrites")
  @Execution(ExecutionMode.CONCURRENT)
  void aStaleWriteThatCannotBeTakenBackStopsTheJob(String before, String after, String message) {
    inline(folder, before + "raise RuntimeError('a typo')").fails();

    Run run = inline(folder, after).fails();

    assertThat(run.status("reason")).isEqualTo("ResumeUnsafe");
    assertThat(run.status("message")).contains(message, folder + "/log");
  }

  @Test
  @Tag("long")
  @Execution(ExecutionMode.CONCURRENT)
  void aWriteOfTheSameRowsInAnotherFormatIsNotSkipped() {
    inline(folder, "spark.range(3).write.csv('out'); 1 / 0").fails();

    Run run =
        inline(
                folder,
                "spark.range(3).write.json('out'); print('fact sum =', spark.read.json('out').groupBy().sum().first()[0])")
            .succeeds();

    assertThat(run.facts()).containsEntry("sum", "3");
    assertThat(resumed(run).path("redone").toString()).contains("format");
  }

  private static Job inline(Path in, String code) {
    return resuming(Job.in(in))
        .with(
            "application.python",
            "from pyspark.sql import SparkSession\nspark = SparkSession.builder.getOrCreate()\n"
                + code);
  }
}

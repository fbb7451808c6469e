package dev.hearth.e2e.guests;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.e2e.cluster.Command;
import dev.hearth.e2e.local.Job;
import dev.hearth.e2e.local.Run;
import dev.hearth.e2e.spark.SparkUnderTest;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * {@code hearth prepare}, on a Spark 3.5 without MLlib. The class-data archives are left to the
 * long test.
 */
class PreparedSparkIT {
  private static final Path HOME = Job.ROOT.resolve("runtime-image/target/home");
  private static final String JAVA = System.getProperty("java.home") + "/bin/java";

  @TempDir static Path root;
  private static Path spark;
  private static Path cache;
  private static Path prepared;

  @TempDir Path folder;

  @BeforeAll
  static void prepare() throws IOException {
    Path stock = new SparkUnderTest("3.5.10", "2.12", false).stockHome();
    spark = root.resolve("my \"own\" $park");
    Files.createDirectories(spark.resolve("jars"));
    try (Stream<Path> jars = Files.list(stock.resolve("jars"))) {
      for (Path jar : jars.filter(jar -> !jar.toString().contains("spark-mllib")).toList()) {
        Files.createSymbolicLink(spark.resolve("jars").resolve(jar.getFileName()), jar);
      }
    }
    Files.createDirectories(spark.resolve("python/lib"));
    // The stock home has them unpacked.
    Path zips = stock.resolve("jars").toRealPath().resolve("../../lib");
    for (File zip : zips.toFile().listFiles()) {
      Files.copy(zip.toPath(), spark.resolve("python/lib").resolve(zip.getName()));
    }
    Files.copy(Job.TEST_JAR, spark.resolve("jars/notes.jar"));
    cache = root.resolve("cache");
    prepare(cache, "-Dtraining.skip=true");
    prepared = cache.resolve("hearth/prepared").toFile().listFiles()[0].toPath();
  }

  @Test
  void aJobStartsFromItAndKeepsItsPolicies() {
    assertStartsPrepared(job(cache));
  }

  @Test
  @Tag("long")
  void soItDoesWithArchivesThatTheJvmAccepts() {
    prepare(folder.resolve("cache"), "");
    assertStartsPrepared(
        job(folder.resolve("cache"))
            .withYaml("driver.javaOptions", "['-Xshare:on']")
            .withYaml("executors.javaOptions", "['-Xshare:on']"));
  }

  @Test
  @Tag("long")
  void aJobWhoseSparkHasChangedUsesTheAgentAndSaysWhy() throws IOException {
    Path added = Files.copy(Job.TEST_JAR, spark.resolve("jars/added.jar"));
    try {
      Run run = job(cache).succeeds();

      assertThat(run.facts())
          .containsEntry("prepared", "False")
          .containsEntry("zipped", "[True, True]");
      assertThat(run.output()).contains("added.jar is not as it was");
      assertThat(run.status().at("/cache/datasets/0/level").asText()).isEqualTo("DISK_ONLY");
    } finally {
      Files.delete(added);
    }
  }

  @Test
  void anyChangeToSparksJarsRulesItOut() throws IOException {
    Path jar = spark.resolve("jars/notes.jar");
    FileTime time = Files.getLastModifiedTime(jar);
    assertThat(objection(HOME)).isEmpty();

    Path renamed = Files.move(jar, jar.resolveSibling("a.jar"));
    assertThat(objection(HOME)).contains("a.jar is not as it was");
    Files.move(renamed, folder.resolve("away"));
    assertThat(objection(HOME)).contains("notes.jar is not as it was");
    Files.setLastModifiedTime(Files.move(folder.resolve("away"), jar), FileTime.fromMillis(0));
    assertThat(objection(HOME)).contains("notes.jar is not as it was");
    Files.setLastModifiedTime(jar, time);
    assertThat(objection(HOME, "SPARK_EXTRA_CLASSPATH=" + Job.TEST_JAR))
        .contains(Job.TEST_JAR + " is not as it was");
  }

  @Test
  void soDoesAChangeToPySpark() throws IOException {
    Path zip = spark.resolve("python/lib/pyspark.zip");
    FileTime time = Files.getLastModifiedTime(zip);
    Files.setLastModifiedTime(zip, FileTime.fromMillis(0));
    try {
      assertThat(objection(HOME)).contains("pyspark.zip is not as it was");
    } finally {
      Files.setLastModifiedTime(zip, time);
    }
  }

  @Test
  void soDoesAnotherRuntimeOfTheSameSize() throws IOException {
    Path newer = copyOfRuntime();
    assertThat(objection(newer)).isEmpty();

    Path jar = newer.resolve("spark/hearth-spark-3.5_2.12.jar");
    byte[] bytes = Files.readAllBytes(jar);
    bytes[bytes.length / 2]++;
    Files.write(jar, bytes);
    assertThat(objection(newer)).contains("hearth-spark-3.5_2.12.jar is not as it was");
  }

  @Test
  void soDoesAnythingThatMustHideSparksOwn() throws IOException {
    Files.writeString(folder.resolve("core-site.xml"), "<configuration/>");
    assertThat(objection(HOME, "HADOOP_CONF_DIR=" + folder)).isEmpty();

    Files.writeString(folder.resolve("core-default.xml"), "<configuration/>");
    assertThat(objection(HOME, "HADOOP_CONF_DIR=" + folder))
        .contains("core-default.xml must come earlier");
    assertThat(objection(HOME, "SPARK_CLASSPATH=" + Job.TEST_JAR)).contains("must come earlier");
  }

  @Test
  void soDoesMovingIt() throws IOException {
    Files.copy(prepared.resolve("made-from"), folder.resolve("made-from"));

    assertThat(objectionTo(folder, HOME)).contains("its own path is not as it was");
  }

  @Test
  void theOrderOfTheTrailingClassPathCounts() throws IOException {
    Path own = folder.resolve("prepared");
    Path conf = Files.createDirectory(folder.resolve("conf"));
    Path examples = HOME.resolve("examples/hearth-examples.jar");
    String variable = "SPARK_EXTRA_CLASSPATH=%s:%s:%s";
    String first = variable.formatted(conf, Job.TEST_JAR, examples);
    prepareInto(own, "SPARK_HOME=" + spark, "PYSPARK_PYTHON=absent", first).orThrow();
    assertThat(objectionTo(own, HOME, first)).isEmpty();
    assertThat(own.resolve("python")).doesNotExist();

    assertThat(objectionTo(own, HOME, variable.formatted(conf, examples, Job.TEST_JAR)))
        .contains("the order of the class path");
    Files.createFile(
        Files.createDirectories(conf.resolve("com/example")).resolve("PageRank.class"));
    assertThat(objectionTo(own, HOME, first)).contains("PageRank.class must come earlier");
  }

  @ParameterizedTest
  @CsvSource({"hadoop-, set SPARK_DIST_CLASSPATH", "spark-sql_, it lacks org.apache.spark.sql"})
  void aSparkWithoutSomeOfItsJarsIsRefused(String absent, String message) throws IOException {
    Path jars = Files.createDirectories(folder.resolve("spark/jars"));
    for (File jar : spark.resolve("jars").toFile().listFiles()) {
      if (!jar.getName().startsWith(absent)) {
        Files.createSymbolicLink(jars.resolve(jar.getName()), jar.toPath());
      }
    }

    Command.Result result = prepareInto(folder.resolve("out"), "SPARK_HOME=" + jars.getParent());

    assertThat(result.exit()).isEqualTo(2);
    assertThat(result.err()).contains(message).doesNotContain("Exception in thread");
  }

  @Test
  void aPodsScriptTakesItOnlyWhenItFits() throws IOException {
    Path volume = copyOfRuntime();
    Files.copy(LentJvmIT.SCRIPTS.resolve("java.sh"), volume.resolve("java.sh"));
    String mark = "hearth.prepared.spark = " + spark;

    assertThat(inPod(volume, "A=b", "-Da=b")).contains(mark, "kept = $HOME * 'a  b'");
    assertThat(inPod(volume, "A=b", "-Dspark.driver.extraClassPath=/a")).doesNotContain(mark);
    assertThat(inPod(volume, "SPARK_CLASSPATH=" + Job.TEST_JAR, "-Da=b"))
        .contains("starts more slowly", "kept = $HOME * 'a  b'")
        .doesNotContain(mark);
  }

  @Test
  void aFolderThatHearthDidNotMakeIsLeftAlone() throws IOException {
    Path own = Files.writeString(folder.resolve("own"), "data");

    Command.Result result = prepareInto(folder);

    assertThat(result.exit()).isEqualTo(2);
    assertThat(result.err()).contains("holds files that Hearth did not make");
    assertThat(folder.toFile().list()).containsExactly("own");
    assertThat(own).hasContent("data");
  }

  private static void prepare(Path cacheHome, String options) {
    Command.of("env", "XDG_CACHE_HOME=" + cacheHome, "JAVA_TOOL_OPTIONS=" + options)
        .with(Job.ROOT.resolve("hearth").toString(), "prepare", "--spark-home", spark.toString())
        .run()
        .orThrow();
  }

  private static Command.Result prepareInto(Path target, String... variables) {
    return Command.of("env", "-i")
        .with(variables)
        .with(JAVA, "-XX:TieredStopAtLevel=1", "-Dtraining.skip=true", "-jar")
        .with(HOME.resolve("hearth-prepare.jar").toString(), target.toString())
        .run();
  }

  private Path copyOfRuntime() {
    for (String name : List.of("hearth-runtime.jar", "jvm.options", "spark", "s3", "s3a")) {
      Command.of("cp", "-R", HOME.resolve(name).toString(), folder.toString()).run().orThrow();
    }
    return folder;
  }

  private Job job(Path cacheHome) {
    return Job.in(folder)
        .with(
            "application.file", Job.ROOT.resolve("e2e/src/test/resources/first_task.py").toString())
        .withYaml("driver", "{heap: 640Mi}")
        .withYaml("executors", "{count: 1, heap: 640Mi}")
        .with("persistence.level", "DISK_ONLY")
        .env("XDG_CACHE_HOME", cacheHome.toString())
        .onSpark(spark);
  }

  private static void assertStartsPrepared(Job job) {
    Run run = job.succeeds();
    assertThat(run.facts())
        .containsEntry("prepared", "True")
        .containsEntry("version", "3.5.10")
        .containsEntry("zipped", "[False, False]");
    assertThat(run.status().at("/cache/datasets/0/level").asText()).isEqualTo("DISK_ONLY");
    assertThat(run.status("cache.cached")).isEqualTo("100%");
  }

  /** Why a job with these variables cannot use the folder; empty if it can. */
  private static String objection(Path home, String... variables) {
    return objectionTo(prepared, home, variables);
  }

  private static String objectionTo(Path target, Path home, String... variables) {
    Command.Result result =
        Command.of("env", "-i", "SPARK_HOME=" + spark)
            .with(variables)
            .with(JAVA, "--add-opens=java.base/java.util=ALL-UNNAMED", "-cp")
            .with(home.resolve("hearth-runtime.jar").toString())
            .with("dev.hearth.runtime.launch.PreparedCheckMain", target.toString())
            .run();
    assertThat(result.exit()).as(result.err()).isEqualTo(result.err().isEmpty() ? 0 : 1);
    return result.err();
  }

  /** The properties of the JVM that the script starts. */
  private static String inPod(Path volume, String variable, String option) {
    String runtime = volume.resolve("hearth-runtime.jar").toString();
    Command.Result result =
        Command.of("env", "-i", "SPARK_HOME=" + spark, "HEARTH_PREPARED=" + prepared, variable)
            .with("PATH=" + Path.of(JAVA).getParent(), "/bin/sh", volume + "/java.sh")
            .with("@" + volume.resolve("jvm.options"), option, "-javaagent:" + runtime)
            .with("-cp", runtime, "-Dkept=$HOME * 'a  b'", "-XshowSettings:properties", "-version")
            .run();
    result.orThrow();
    return result.err();
  }
}

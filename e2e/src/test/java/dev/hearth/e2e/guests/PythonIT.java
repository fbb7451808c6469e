package dev.hearth.e2e.guests;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.e2e.cluster.Command;
import dev.hearth.e2e.local.Job;
import dev.hearth.e2e.local.Run;
import dev.hearth.e2e.spark.Packages;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PythonIT {
  /** Without it, the transitive closure doubles its partitions in every round. */
  private static final String PARALLELISM = "spark.default.parallelism";

  @TempDir Path folder;

  /** The unpacked pyspark package. */
  private static Path pyspark() {
    Path installer = Job.ROOT.resolve("runtime-image/target/home/python/install.py");
    return Path.of(
        Command.of("python3", installer.toString(), System.getProperty("spark.version"))
            .run()
            .orThrow()
            .strip());
  }

  /** The ML example needs NumPy, which is the job's own affair. */
  private static Path numpy() {
    return Packages.python("numpy==1.26.4");
  }

  @ParameterizedTest
  @Tag("long")
  @CsvSource({
    "pagerank.py, data/mllib/pagerank_data.txt 3, \\d has rank",
    "transitive_closure.py, '', TC has",
    "ml/pipeline_example.py, '', \\(\\d.*-->"
  })
  void sparksOwnExamplesPrintWhatTheyDoUnderSparkSubmit(
      String example, String arguments, String result) {
    Path spark = pyspark().resolve("deps");
    Path program = spark.resolve("examples").resolve(example);
    String[] args =
        arguments.isEmpty() ? new String[0] : (spark + "/" + arguments).split(" (?=\\d$)");
    String plain =
        Command.of(
                "env",
                "SPARK_HOME=" + spark,
                "SPARK_LOCAL_IP=127.0.0.1",
                "JAVA_TOOL_OPTIONS=-XX:TieredStopAtLevel=1",
                "PYTHONPATH="
                    + Job.ROOT.resolve("runtime-image/target/home/python/lib")
                    + ":"
                    + numpy(),
                "bash",
                spark.resolve("bin/spark-submit").toString(),
                "--master",
                "local[2]",
                "--conf",
                "spark.ui.enabled=false",
                "--conf",
                PARALLELISM + "=2",
                program.toString())
            .with(args)
            .run()
            .orThrow();

    Run run =
        Job.in(folder)
            .with("application.file", program.toString())
            .args((Object[]) args)
            .withYaml("driver", "{}")
            .withYaml("executors", "{count: 1, slots: 2}")
            .conf(PARALLELISM, 2)
            .env("PYTHONPATH", numpy().toString())
            .succeeds();

    Predicate<String> isResult = Pattern.compile("^" + result).asPredicate();
    assertThat(run.output().lines().filter(isResult).sorted().toList())
        .isNotEmpty()
        .isEqualTo(plain.lines().filter(isResult).sorted().toList());
  }

  @Test
  void scalasReflectionIsLoadedOnlyWhenAQueryNeedsMllibsFunctions() {
    Path classes = folder.resolve("classes.log");
    Run run =
        Job.in(folder)
            .withYaml("driver", "{}")
            .with("driver.javaOptions", List.of("-Xlog:class+load:file=" + classes))
            .withYaml("executors", "{count: 0}")
            .with(
                "application.python",
                """
            import sys, time
            from concurrent.futures import ThreadPoolExecutor
            from pyspark.sql import Column, SparkSession, functions as F
            def loaded():
                return "scala.reflect.runtime.JavaUniverse " in open(sys.argv[1]).read()
            spark = SparkSession.builder.getOrCreate()
            print("fact plain =", spark.sql("SELECT abs(-1)").first()[0], loaded())
            ml = spark._jvm.org.apache.spark.ml.functions
            both = ml.vector_to_array(ml.array_to_vector(F.array(F.lit(0.5))._jc), "float64")
            def query(delay):
                time.sleep(delay)
                return spark.range(1).select(Column(both)).first()[0]
            # The later threads come while the first is still registering the functions.
            with ThreadPoolExecutor(4) as threads:
                print("fact ml =", *threads.map(query, [0, 0, 0.1, 0.3]), loaded())
            """)
            .args(classes)
            .succeeds();

    assertThat(run.facts())
        .containsEntry("plain", "1 False")
        .containsEntry("ml", "[0.5] [0.5] [0.5] [0.5] True");
  }

  @Test
  void anInlineProgramIsGovernedByItsLinesAndResumes() throws IOException {
    Files.writeString(
        folder.resolve("work_log.py"),
        """
        def count(folder, name, value):
            with open(f"{folder}/{name}.count", "ab") as log:
                log.write(b".")
            return value
        """);
    Job job =
        Job.in(folder)
            .withYaml("driver", "{}")
            .withYaml("executors", "{count: 1}")
            .with(
                "application.python",
                """
            import os, random, sys
            from pyspark.sql import SparkSession, functions as F
            from work_log import count
            folder = sys.argv[1]
            spark = SparkSession.builder.master("local[*]").getOrCreate()
            sc = spark.sparkContext
            pairs = sc.parallelize([1, 2], 1).map(lambda n: (n, n)).reduceByKey(max, 1)
            pairs = pairs.map(lambda p: count(folder, "rdd", p[1])).cache()
            pairs.checkpoint()
            logged = F.udf(lambda n: count(folder, "rows", n), "long")
            rows = spark.range(0, 2, 1, 1).select(logged("id").alias("n")).checkpoint().cache()
            noisy = sc.parallelize([1], 1).map(lambda n: count(folder, "noisy", random.random() < 2))
            noisy.checkpoint()
            print("fact answer =", pairs.sum(), rows.agg(F.sum("n")).first()[0], noisy.collect(), sys.argv[2])
            if not os.path.exists(folder + "/died"):
                open(folder + "/died", "w").close()
                os._exit(9)
            """)
            .args(folder, "$(HOME) Привет")
            .with("application.pyFiles", List.of("work_log.py"))
            .withYaml(
                "persistence",
                "{level: DISK_ONLY, rules: [{callSite: 'main.py:8', level: MEMORY_AND_DISK_SER}]}")
            .with("checkpoint.resume", true);
    Run run = job.succeeds();

    assertThat(run.facts()).containsEntry("answer", "3 1 [True] $(HOME) Привет");
    assertThat(List.of(job.count("rdd"), job.count("rows"), job.count("noisy")))
        .as(run.notRestored())
        .containsExactly(2L, 2L, 2L);
    assertThat(run.status("checkpoints.restored")).isEqualTo("2");
    assertThat(run.notRestored()).contains("main.py:13", "random");
    assertThat(run.status().at("/cache/datasets"))
        .extracting(
            dataset -> dataset.path("callSite").asText() + " " + dataset.path("level").asText())
        .containsExactlyInAnyOrder("main.py:8 MEMORY_AND_DISK_SER", "main.py:11 DISK_ONLY");
  }

  @Test
  void aPythonWithoutPySparkIsNamedAsTheCause() throws IOException {
    Path python =
        Files.writeString(
            folder.resolve("python"), "#!/bin/sh\nunset PYTHONPATH\nexec python3 -S \"$@\"\n");
    assertThat(python.toFile().setExecutable(true)).isTrue();

    Run run =
        Job.in(folder)
            .withYaml("driver", "{}")
            .withYaml("executors", "{count: 0}")
            .conf("spark.pyspark.python", python.toString())
            .with("application.python", "import pyspark")
            .fails();

    assertThat(run.status("message"))
        .contains("Python cannot import PySpark: No module named 'py4j'", "spark.pyspark.python");
  }

  @Test
  void aTracebacksLastLinesReachStatus() {
    Run run =
        Job.in(folder)
            .withYaml("driver", "{}")
            .withYaml("executors", "{count: 1}")
            .conf("spark.task.maxFailures", 1)
            .with(
                "application.python",
                """
            from pyspark import SparkContext
            SparkContext().parallelize([0], 1).map(lambda n: 1 / n).collect()
            """)
            .fails();

    assertThat(run.status("message")).contains("File \"main.py\", line 2", "ZeroDivisionError");
  }
}

package dev.hearth.runtime.spark.program;

import dev.hearth.protocol.Env;
import dev.hearth.protocol.Failure;
import dev.hearth.runtime.job.CallSites;
import dev.hearth.runtime.job.FailureClassifier;
import dev.hearth.runtime.job.JobFailure;
import dev.hearth.runtime.job.ProcessEnvironment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Runs a SQL file's statements in order, and prints what each returns. */
public final class SqlProgram {
  private static final int MAX_ROWS = 1_000;

  private SqlProgram() {}

  public static void main(String[] args) throws IOException {
    Path file = Path.of(args[0]);
    SparkSession spark =
        SparkSession.builder()
            .config(
                "spark.sql.warehouse.dir",
                System.getProperty(
                    "spark.sql.warehouse.dir",
                    Path.of(ProcessEnvironment.required(Env.SCRATCH), "warehouse").toString()))
            .getOrCreate();
    for (SqlScript.Statement statement :
        SqlScript.split(SqlScript.decode(Files.readAllBytes(file)))) {
      String place = file.getFileName() + ":" + statement.line();
      CallSites.inScript(place);
      spark.sparkContext().setCallSite("sql at " + place);
      try {
        Dataset<Row> result = spark.sql(statement.text());
        if (result.columns().length > 0) {
          result.show(MAX_ROWS, false);
        }
      } catch (Exception e) {
        Failure failure = FailureClassifier.of(e);
        throw new JobFailure(
            failure.kind(), place + ": " + failure.message(), failure.subject(), e);
      }
    }
  }
}

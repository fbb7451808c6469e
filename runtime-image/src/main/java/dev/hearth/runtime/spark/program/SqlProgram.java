package dev.hearth.runtime.spark.program;

import dev.hearth.protocol.Failure;
import dev.hearth.runtime.job.CallSites;
import dev.hearth.runtime.job.FailureClassifier;
import dev.hearth.runtime.job.JobFailure;
import dev.hearth.runtime.spark.SparkAdapter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.Utils;

/** Runs a SQL file's statements in order, and prints what each returns. */
public final class SqlProgram {
  private static final int MAX_ROWS = 1_000;

  private SqlProgram() {}

  public static void main(String[] args) throws IOException {
    Path file = Path.of(args[0]);
    SparkSession spark = session();
    for (SqlScript.Statement statement :
        SqlScript.split(SqlScript.decode(Files.readAllBytes(file)))) {
      String place = file.getFileName() + ":" + statement.line();
      CallSites.inScript(place);
      spark.sparkContext().setCallSite("sql at " + place);
      try {
        Dataset<Row> result = spark.sql(statement.text());
        if (result.columns().length > 0) {
          print(result);
        }
      } catch (Exception e) {
        Failure failure = FailureClassifier.of(e);
        throw new JobFailure(
            failure.kind(), place + ": " + failure.message(), failure.subject(), e);
      }
    }
  }

  /** A row that is not printed may still fail the job, as it does under spark-sql. */
  private static void print(Dataset<Row> result) {
    String table = SparkAdapter.CURRENT.tableOf(result, MAX_ROWS);
    System.out.println(table);
    // After the table's last border, Spark says that it has left rows out.
    if (!table.stripTrailing().endsWith("+")) {
      result.queryExecution().toRdd().count();
    }
  }

  /** As spark-sql makes it: with Hive's metastore, unless the job or its Spark has none. */
  private static SparkSession session() {
    SparkSession.Builder builder =
        SparkSession.builder().config("spark.sql.datetime.java8API.enabled", true);
    boolean hasHive =
        Stream.of(
                "org.apache.spark.sql.hive.HiveSessionStateBuilder",
                "org.apache.hadoop.hive.conf.HiveConf")
            .allMatch(Utils::classIsLoadable);
    if (hasHive && !"in-memory".equals(System.getProperty("spark.sql.catalogImplementation"))) {
      builder.enableHiveSupport();
    }
    return builder.getOrCreate();
  }
}

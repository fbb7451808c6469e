package com.example.jobs;

import java.util.concurrent.TimeoutException;
import org.apache.spark.api.java.function.VoidFunction2;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.DataStreamWriter;
import org.apache.spark.sql.streaming.StreamingQueryException;
import org.apache.spark.sql.streaming.Trigger;

/** Counts the lines of a folder's files, one file a batch, with no checkpointLocation. */
public final class WordStream {
  private WordStream() {}

  /** Takes the folder, and "first" or "edited": the query starts on another line in each. */
  public static void main(String[] args)
      throws StreamingQueryException, TimeoutException, ReflectiveOperationException {
    String folder = args[0];
    SparkSession spark = SparkSession.builder().getOrCreate();
    Dataset<Row> words = spark.readStream().option("maxFilesPerTrigger", 1).text(folder + "/words");
    VoidFunction2<Dataset<Row>, Long> sink =
        (counts, batch) -> {
          String totals =
              counts.collectAsList().stream()
                  .map(row -> row.mkString(":"))
                  .sorted()
                  .toList()
                  .toString();
          if (batch == 1 && Facts.once(folder, "halt")) {
            Runtime.getRuntime().halt(9);
          }
          Facts.say("batch " + batch, totals);
        };
    DataStreamWriter<Row> writer =
        words
            .groupBy("value")
            .count()
            .writeStream()
            .outputMode("complete")
            .trigger(Trigger.AvailableNow())
            .foreachBatch(sink);
    boolean edited = args[1].equals("edited");
    words
        .writeStream()
        .format("memory")
        .queryName("all")
        .trigger(Trigger.AvailableNow())
        .start()
        .awaitTermination();
    Facts.say("in memory", spark.table("all").count());
    if (edited) {
      writer.start().awaitTermination();
      DataStreamWriter<Row> own = words.writeStream().format("noop").queryName("own");
      // A direct call, compiled against Spark 4, names a return type that Spark 3.5 does not have.
      DataStreamWriter.class
          .getMethod("option", String.class, String.class)
          .invoke(own, "checkpointLocation", folder + "/own");
      own.trigger(Trigger.AvailableNow()).start().awaitTermination();
    } else {
      writer.start().awaitTermination();
    }
  }
}

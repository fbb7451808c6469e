package dev.hearth.runtime.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JobFramesTest {
  /** The innermost class comes first, and each is at line 7 of a file of its name. */
  private static List<StackTraceElement> stack(String classes) {
    return Stream.of(classes.split(" "))
        .map(name -> new StackTraceElement(name, "run", name.replaceAll(".*\\.", ""), 7))
        .toList();
  }

  @ParameterizedTest
  @CsvSource({
    "org.apache.spark.rdd.RDD com.acme.Step com.acme.Main, Step:7, false,",
    "org.apache.spark.ml.ALS com.acme.Main, Main:7, true,",
    "org.graphframes.lib.Pregel org.graphframes.GraphFrame com.acme.Main, Main:7, true, Pregel:7",
    "org.apache.spark.sql.delta.Merge io.delta.tables.Table Main, Main:7, true, Table:7",
    "com.acme.Callback io.delta.tables.Table com.acme.Main, Callback:7, false,",
    "org.assertj.core.api.Assertions com.example.Tasks, Tasks:7, true, Assertions:7",
    "org.apache.spark.rdd.RDD org.apache.spark.examples.SparkPi, SparkPi:7, false,"
  })
  void aLibrarysCallCountsAtTheLineThatEnteredIt(
      String classes, String line, boolean inLibrary, String libraryLine) {
    assertThat(JobFrames.callSite(stack(classes)))
        .contains(new CallSite(line, inLibrary, libraryLine));
  }

  @Test
  void poolsAndGeneratedClassesHaveNoLine() {
    assertThat(
            JobFrames.callSite(stack("io.netty.Loop org.apache.parquet.Reader java.lang.Thread")))
        .isEmpty();
    assertThat(JobFrames.callSite(List.of(new StackTraceElement("Proxy1", "run", null, -1))))
        .isEmpty();
  }
}

package com.example.parity;

import java.net.URL;
import java.util.List;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;

/** What a launcher has given a JVM: its class path, library path, variables and properties. */
public final class Surroundings {
  private Surroundings() {}

  public static String here() {
    return List.of(
            jarOf("org/apache/commons/csv/CSVFormat.class"),
            jarOf("com/google/common/collect/ImmutableList.class"),
            ClassLoader.getSystemResource("marker.txt") != null,
            new Configuration().get("parity.hadoop", "no core-site"),
            System.getProperty("java.library.path").split(":")[0].endsWith("/native"),
            Objects.toString(System.getenv("LD_LIBRARY_PATH")).contains("/native"))
        .toString();
  }

  public static String inTask(JavaSparkContext context) {
    return context
        .parallelize(List.of(0), 1)
        .map(unused -> here() + " " + System.getenv("PARITY") + " " + System.getProperty("parity"))
        .first();
  }

  private static String jarOf(String classFile) {
    URL found = ClassLoader.getSystemResource(classFile);
    return found == null ? "none" : found.getPath().replaceAll(".*/([^/]*)!.*", "$1");
  }
}

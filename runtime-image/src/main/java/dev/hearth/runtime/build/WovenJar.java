package dev.hearth.runtime.build;

import dev.hearth.runtime.agent.Agent;
import dev.hearth.runtime.agent.SparkLine;
import dev.hearth.runtime.agent.UnsupportedSparkException;
import dev.hearth.runtime.job.JobClassPath;
import dev.hearth.runtime.spark.hooks.HookInstaller;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Collectors;

/**
 * Does at build time what the agent does at start, which spares each JVM a second or two. The jar
 * holds the changed classes, and names the rest of the class path in a fixed order.
 */
final class WovenJar {
  static final String NAME = "hearth.jar";

  private WovenJar() {}

  /** The class path that the jar names. */
  static List<Path> classPath(Path home) throws IOException {
    List<Path> jars =
        new ArrayList<>(List.of(home.resolve("hearth-runtime.jar"), SparkLine.SPARK_4.jar(home)));
    for (String folder : List.of("jars", "s3", "s3a/3.5")) {
      jars.addAll(JobClassPath.jarsIn(home.resolve(folder)));
    }
    return jars;
  }

  /**
   * Needs Spark on the class path.
   *
   * @param hooks Hearth's jar for that Spark
   * @param named the jars for it to name, which lie in its folder
   */
  static void write(Path woven, Path hooks, List<Path> named)
      throws IOException, UnsupportedSparkException {
    List<String> missing = HookInstaller.missing(hooks);
    if (!missing.isEmpty()) {
      throw new UnsupportedSparkException(
          "This Spark cannot be prepared, because it lacks %s; use a complete release of Spark"
              .formatted(missing.get(0)));
    }
    java.util.jar.Manifest manifest = new java.util.jar.Manifest();
    manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
    if (!named.isEmpty()) {
      manifest
          .getMainAttributes()
          .put(
              Attributes.Name.CLASS_PATH,
              named.stream()
                  .map(jar -> woven.resolveSibling("").relativize(jar).toString())
                  .collect(Collectors.joining(" ")));
    }

    try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(woven), manifest)) {
      jar.putNextEntry(new JarEntry(Agent.WOVEN_MARK));
      for (Map.Entry<String, byte[]> type : HookInstaller.wovenClasses().entrySet()) {
        jar.putNextEntry(new JarEntry(type.getKey()));
        jar.write(type.getValue());
      }
    }
  }
}

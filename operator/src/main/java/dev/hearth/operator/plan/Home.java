package dev.hearth.operator.plan;

import dev.hearth.protocol.Launch;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a job's JVM finds Hearth's runtime.
 *
 * @param wovenJar the jar that holds the hooks and names the rest of the class path, spelt as the
 *     class-data archives record it; null where the agent has to find the image's own Spark
 */
public record Home(String folder, @Nullable String wovenJar) {
  /** A pod's working folder. The image's archives name their class path from there. */
  public static final String WORK = Plan.IMAGE_HOME + "/work";

  public static final Home IN_IMAGE = new Home(Plan.IMAGE_HOME, "../hearth.jar");

  /** Delivered by an init container, beside an image that holds only Spark. */
  public static final Home LENT = new Home("/opt/hearth-runtime", null);

  /** Made in the user's image. A script puts its options in place of the agent while they fit. */
  public static final Home PREPARED = new Home(Launch.PREPARED, null);

  public static Home local(Path folder) {
    return new Home(folder.toString(), folder.resolve("hearth.jar").toString());
  }

  List<String> options(Role role) {
    if (wovenJar == null) {
      return agentOptions();
    }
    return List.of(
        "-XX:SharedArchiveFile=" + folder + "/cds/" + role.word() + ".jsa",
        "-cp",
        wovenJar + ":" + folder + "/extra/*");
  }

  /** The options by which a JVM finds Spark and weaves the hooks as it starts. */
  public List<String> agentOptions() {
    return List.of("-javaagent:" + runtimeJar(), "-cp", runtimeJar());
  }

  /** The jar that holds the agent and the main classes. */
  public String runtimeJar() {
    return folder + "/hearth-runtime.jar";
  }
}

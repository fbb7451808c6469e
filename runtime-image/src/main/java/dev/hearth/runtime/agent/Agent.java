package dev.hearth.runtime.agent;

import static java.util.Objects.requireNonNull;

import dev.hearth.protocol.Env;
import dev.hearth.protocol.Launch;
import dev.hearth.runtime.job.JobClassPath;
import dev.hearth.runtime.job.ProcessEnvironment;
import dev.hearth.runtime.spark.hooks.HookInstaller;
import dev.hearth.runtime.store.s3.S3Jars;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Installs all of the hooks, or none and says why. Hearth's own image needs no agent: its build has
 * woven the hooks in.
 */
public final class Agent {
  public static final String WOVEN_MARK = "META-INF/hearth-woven";

  private static volatile @Nullable String problem =
      ClassLoader.getSystemResource(WOVEN_MARK) == null
          ? "The JVM was started without Hearth's agent"
          : null;

  private Agent() {}

  public static void premain(@Nullable String unused, Instrumentation instrumentation)
      throws IOException, URISyntaxException {
    Path home =
        requireNonNull(
            Path.of(Agent.class.getProtectionDomain().getCodeSource().getLocation().toURI())
                .getParent());
    List<Path> spark = SparkInstallation.jars(home);
    JobClassPath.append(JobClassPath.leading());
    JobClassPath.append(spark);
    JobClassPath.append(JobClassPath.trailing());
    ClassLoader loader = ClassLoader.getSystemClassLoader();
    JobClassPath.append(SparkInstallation.hadoopMissingFrom(loader));
    JobClassPath.append(S3Jars.missingFrom(loader, home));
    SparkVersion version = SparkVersion.on(loader);
    if (version.line().isEmpty()) {
      // Nothing that needs Spark's libraries can be relied on from here, a report included.
      System.err.println(version.refusal());
      ProcessEnvironment.writeTerminationMessage(version.refusal());
      System.exit(Launch.EXIT_UNSUPPORTED_SPARK);
    }
    Path jar = version.line().orElseThrow().jar(home);
    JobClassPath.append(List.of(jar));
    problem = null;
    HookInstaller.install(
        instrumentation,
        jar,
        ProcessEnvironment.optional(Env.EXECUTOR_ID).isPresent(),
        Agent::fail);
  }

  private static void fail(String reason) {
    problem = reason;
    System.err.println(reason);
  }

  /** Why the manifest's policies do not hold in this JVM; null when they do. */
  public static @Nullable String problem() {
    return problem;
  }
}

package dev.hearth.runtime.spark.hooks;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.utility.OpenedClassReader;
import org.jspecify.annotations.Nullable;

/** Tells, without loading a class of Spark's, whether this Spark is one that Hearth can govern. */
public final class SparkCheck {
  private static final String SUPPORTED = "4.";

  private SparkCheck() {}

  /** Why a job cannot run on this Spark at all. */
  public static Optional<String> refusal(ClassLoader loader) {
    Properties build = new Properties();
    try (InputStream in = loader.getResourceAsStream("spark-version-info.properties")) {
      if (in == null) {
        return Optional.of(
            "The image holds no Spark. Use one with Spark 4 in $SPARK_HOME or /opt/spark");
      }
      build.load(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    String version = build.getProperty("version", "of an unknown version");
    return version.startsWith(SUPPORTED)
        ? Optional.empty()
        : Optional.of("The image holds Spark " + version + ", and Hearth needs Spark 4");
  }

  /** The hooks whose methods this Spark lacks. */
  static List<Hook> missing(List<Hook> hooks, ClassLoader loader) throws IOException {
    List<Hook> missing = new ArrayList<>(hooks);
    for (String type : hooks.stream().map(Hook::type).distinct().toList()) {
      try (InputStream in = loader.getResourceAsStream(type.replace('.', '/') + ".class")) {
        if (in != null) {
          OpenedClassReader.of(in.readAllBytes())
              .accept(
                  new ClassVisitor(OpenedClassReader.ASM_API) {
                    @Override
                    public @Nullable MethodVisitor visitMethod(
                        int access,
                        String name,
                        String descriptor,
                        String signature,
                        String[] exceptions) {
                      missing.removeIf(
                          hook -> hook.type().equals(type) && hook.matches(name, descriptor));
                      return null;
                    }
                  },
                  0);
        }
      }
    }
    return missing;
  }
}

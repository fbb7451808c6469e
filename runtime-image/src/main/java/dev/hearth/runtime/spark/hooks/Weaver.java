package dev.hearth.runtime.spark.hooks;

import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import net.bytebuddy.ByteBuddy;
import net.bytebuddy.asm.Advice;
import net.bytebuddy.dynamic.ClassFileLocator;
import net.bytebuddy.dynamic.DynamicType;
import net.bytebuddy.dynamic.scaffold.MethodGraph;
import net.bytebuddy.dynamic.scaffold.TypeValidation;
import net.bytebuddy.pool.TypePool;
import org.jspecify.annotations.Nullable;

/** Adds the advice as Spark's classes load. Every other class costs one look-up of its name. */
final class Weaver implements ClassFileTransformer {
  private final Map<String, List<Hook>> hooks;
  private final ClassLoader sparks;
  private final Consumer<String> onProblem;

  Weaver(List<Hook> hooks, ClassLoader sparks, Consumer<String> onProblem) {
    this.hooks = byClassFile(hooks);
    this.sparks = sparks;
    this.onProblem = onProblem;
  }

  static Map<String, List<Hook>> byClassFile(List<Hook> hooks) {
    return hooks.stream()
        .collect(
            Collectors.groupingBy(
                hook -> hook.type().replace('.', '/'), TreeMap::new, Collectors.toList()));
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      ProtectionDomain domain,
      byte[] original) {
    List<Hook> own = name == null || !sparks.equals(loader) ? null : hooks.get(name);
    if (own == null) {
      return null;
    }
    try {
      return weave(own, sparks);
    } catch (RuntimeException | LinkageError e) {
      // The JVM would drop this without a word, and load the class as it is.
      onProblem.accept("Hearth could not change " + own.get(0).type() + ": " + e);
      return null;
    }
  }

  /** Types are described from their class files: loading one here would load it without advice. */
  static byte[] weave(List<Hook> own, ClassLoader sparks) {
    ClassFileLocator files = ClassFileLocator.ForClassLoader.of(sparks);
    TypePool types = TypePool.Default.WithLazyResolution.of(files);
    DynamicType.Builder<?> builder =
        new ByteBuddy()
            .with(TypeValidation.DISABLED)
            .with(MethodGraph.Compiler.ForDeclaredMethods.INSTANCE)
            .decorate(types.describe(own.get(0).type()).resolve(), files);
    for (Hook hook : own) {
      builder =
          builder.visit(
              Advice.to(types.describe(hook.advice().getName()).resolve(), files)
                  .on(hook.matcher()));
    }
    return builder.make(types).getBytes();
  }
}

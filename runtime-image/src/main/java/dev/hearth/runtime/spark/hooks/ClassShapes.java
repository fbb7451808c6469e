package dev.hearth.runtime.spark.hooks;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.FieldVisitor;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.utility.OpenedClassReader;
import org.jspecify.annotations.Nullable;

/** The members of classes, read from their files. A class that is loaded can take no more hooks. */
final class ClassShapes {
  private final ClassLoader loader;
  private final Map<String, Optional<Shape>> shapes = new HashMap<>();

  /** A method, or a field, whose descriptor has no parentheses. */
  record Member(String name, String descriptor) {}

  /** A class's supertypes, its superclass first, and the access flags of what it declares. */
  record Shape(String name, List<String> supertypes, Map<Member, Integer> members) {}

  ClassShapes(ClassLoader loader) {
    this.loader = loader;
  }

  /** By its internal name, such as {@code org/apache/spark/rdd/RDD}. */
  Optional<Shape> of(String name) {
    return shapes.computeIfAbsent(name, this::read);
  }

  /** The class and all its supertypes. */
  List<Shape> hierarchy(String name) {
    Map<String, Shape> found = new LinkedHashMap<>();
    collect(name, found);
    return List.copyOf(found.values());
  }

  /** Reads no more supertypes than it has to. */
  boolean has(String name, Member member) {
    return of(name)
        .filter(
            shape ->
                shape.members().containsKey(member)
                    || (!member.name().equals("<init>")
                        && shape.supertypes().stream().anyMatch(parent -> has(parent, member))))
        .isPresent();
  }

  private void collect(String name, Map<String, Shape> found) {
    of(name)
        .filter(shape -> found.putIfAbsent(name, shape) == null)
        .ifPresent(shape -> shape.supertypes().forEach(parent -> collect(parent, found)));
  }

  private Optional<Shape> read(String name) {
    try (InputStream in = loader.getResourceAsStream(name + ".class")) {
      return in == null ? Optional.empty() : Optional.of(parse(in.readAllBytes()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Shape parse(byte[] classFile) {
    // The JVM's own classes may be newer than any that the reader knows.
    ClassReader reader = OpenedClassReader.of(classFile, true);
    List<String> supertypes = new ArrayList<>(List.of(reader.getInterfaces()));
    Optional.ofNullable(reader.getSuperName()).ifPresent(parent -> supertypes.add(0, parent));
    Map<Member, Integer> members = new HashMap<>();
    reader.accept(
        new ClassVisitor(OpenedClassReader.ASM_API) {
          @Override
          public @Nullable MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] exceptions) {
            members.put(new Member(name, descriptor), access);
            return null;
          }

          @Override
          public @Nullable FieldVisitor visitField(
              int access, String name, String descriptor, String signature, Object value) {
            members.put(new Member(name, descriptor), access);
            return null;
          }
        },
        ClassReader.SKIP_CODE | ClassReader.SKIP_DEBUG);
    return new Shape(reader.getClassName(), supertypes, members);
  }
}

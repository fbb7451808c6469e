package dev.hearth.runtime.checkpoint;

import dev.hearth.runtime.job.CallSites;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.Handle;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.utility.OpenedClassReader;

/**
 * Looks through a function's bytecode, and the job's code that it calls, for the clock and for
 * unseeded random numbers. No fingerprint shows that such a function would now give other values.
 */
public final class ImpureCalls {
  private static final String INSTANCE_METHODS = "*";
  private static final String INITIALIZER = "<clinit>()V";
  private static final Pattern IMPURE =
      Pattern.compile(
          String.join(
              "|",
              "java/lang/System\\.(currentTimeMillis|nanoTime)\\(.*",
              "(java/lang/(Strict)?Math|scala/math/package\\$)\\.random\\(.*",
              "java/util/(Random|SplittableRandom|Date|GregorianCalendar)\\.<init>\\(\\)V",
              "(scala/util/Random|org/apache/spark/util/random/XORShiftRandom)\\.<init>\\(\\)V",
              "(scala/util/Random\\$|java/util/concurrent/ThreadLocalRandom|java/security/SecureRandom)\\..*",
              "java/util/UUID\\.randomUUID\\(.*",
              "java/util/Calendar\\.getInstance\\(.*",
              "java/util/Collections\\.shuffle\\(Ljava/util/List;\\)V",
              "java/util/random/RandomGenerator\\.(getDefault|of)\\(.*",
              "java/time/\\w+\\.now\\(.*",
              "java/time/Clock\\.system.*"));

  private final ClassLoader loader;
  private final Map<String, Code> classes = new HashMap<>();

  private record Call(String owner, String method) {}

  private record Body(String method, boolean isStatic, List<Call> calls) {}

  private record Code(List<String> parents, List<Body> bodies) {
    Collection<Call> callsOf(String method) {
      boolean all = method.equals(INSTANCE_METHODS);
      List<Body> reached =
          bodies.stream()
              .filter(body -> all ? !body.isStatic() : body.method().equals(method))
              .toList();
      Stream<Call> inherited =
          all || reached.isEmpty()
              ? parents.stream().map(parent -> new Call(parent, method))
              : Stream.empty();
      return Stream.concat(reached.stream().flatMap(body -> body.calls().stream()), inherited)
          .toList();
    }
  }

  public ImpureCalls(ClassLoader loader) {
    this.loader = loader;
  }

  /** The first impure call that any instance method of a class can reach. */
  public Optional<String> inClass(String className) {
    return inMethod(className.replace('.', '/'), INSTANCE_METHODS);
  }

  /**
   * The first impure call that a method can reach, such as "Math.random".
   *
   * @param owner a class's name, with slashes
   * @param method a name followed by its descriptor
   */
  public Optional<String> inMethod(String owner, String method) {
    String home = home(owner);
    Set<Call> seen = new HashSet<>();
    Deque<Call> todo = new ArrayDeque<>(List.of(new Call(owner, method)));
    while (!todo.isEmpty()) {
      Call call = todo.remove();
      if (IMPURE.matcher(call.owner() + "." + call.method()).matches()) {
        return Optional.of(describe(call));
      }
      // Libraries are left out: most of them read the clock somewhere, to log or to time out.
      if (home(call.owner()).equals(home)
          && CallSites.isJobs(call.owner().replace('/', '.'))
          && seen.add(call)) {
        todo.add(new Call(call.owner(), INITIALIZER));
        todo.addAll(classes.computeIfAbsent(call.owner(), this::read).callsOf(call.method()));
      }
    }
    return Optional.empty();
  }

  /** The first two parts of a class's package. */
  private static String home(String owner) {
    List<String> parts = List.of(owner.split("/"));
    return String.join("/", parts.subList(0, Math.min(2, parts.size() - 1)));
  }

  private static String describe(Call call) {
    String type = call.owner().substring(call.owner().lastIndexOf('/') + 1).replace("$", "");
    String name = call.method().split("\\(")[0];
    return name.equals("<init>")
        ? "new " + type + "()"
        : name.equals(INSTANCE_METHODS) ? type : type + "." + name;
  }

  private Code read(String owner) {
    List<String> parents = new ArrayList<>();
    List<Body> bodies = new ArrayList<>();
    try (InputStream in = loader.getResourceAsStream(owner + ".class")) {
      if (in != null) {
        ClassReader reader = OpenedClassReader.of(in.readAllBytes(), true);
        Stream.concat(Stream.of(reader.getSuperName()), Stream.of(reader.getInterfaces()))
            .filter(parent -> CallSites.isJobs(parent.replace('/', '.')))
            .forEach(parents::add);
        reader.accept(
            new ClassVisitor(OpenedClassReader.ASM_API) {
              @Override
              public MethodVisitor visitMethod(
                  int access,
                  String name,
                  String descriptor,
                  String signature,
                  String[] exceptions) {
                Body body =
                    new Body(
                        name + descriptor, (access & Opcodes.ACC_STATIC) != 0, new ArrayList<>());
                bodies.add(body);
                return new CallCollector(
                    body.calls(), body.method().equals(INITIALIZER) ? owner : "");
              }
            },
            ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new Code(parents, bodies);
  }

  private static final class CallCollector extends MethodVisitor {
    private final List<Call> calls;

    /**
     * A Scala object makes itself when it loads, and its main method is none of a task's business.
     */
    private final String singleton;

    CallCollector(List<Call> calls, String singleton) {
      super(OpenedClassReader.ASM_API);
      this.calls = calls;
      this.singleton = singleton;
    }

    @Override
    public void visitMethodInsn(
        int opcode, String owner, String name, String descriptor, boolean isInterface) {
      calls.add(new Call(owner, name + descriptor));
    }

    /** Any method of an object that is made here may be called, through any interface. */
    @Override
    public void visitTypeInsn(int opcode, String type) {
      if (opcode == Opcodes.NEW
          && !(type.equals(singleton) && type.endsWith("$"))
          && CallSites.isJobs(type.replace('/', '.'))) {
        calls.add(new Call(type, INSTANCE_METHODS));
      }
    }

    @Override
    public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
      if (opcode == Opcodes.GETSTATIC) {
        calls.add(new Call(owner, INITIALIZER));
      }
    }

    @Override
    public void visitInvokeDynamicInsn(
        String name, String descriptor, Handle bootstrap, Object... arguments) {
      for (Object argument : arguments) {
        if (argument instanceof Handle target && target.getTag() >= Opcodes.H_INVOKEVIRTUAL) {
          calls.add(new Call(target.getOwner(), target.getName() + target.getDesc()));
        }
      }
    }
  }
}

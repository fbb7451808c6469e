package dev.hearth.runtime.spark.kryo;

import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A library to sweep. Its packages leave out those whose classes open sockets or start threads. */
enum Library {
  JDK(
      Object.class,
      "java\\.(lang|io|math|text|sql|security|security\\.spec|nio\\.charset|time(\\.\\w+)?|util|util\\.(regex|concurrent|concurrent\\.(atomic|locks)))",
      "java\\.(math|text|time).*|java\\.util\\.(Collections|Arrays|List|Set|Map|Map.Entry|Comparator|Enum.*|BitSet|UUID|Locale|Calendar|TimeZone|Currency|regex.Pattern|concurrent.ConcurrentHashMap)"),
  SCALA(
      scala.Option.class,
      "scala(\\.(collection.*|math|util|util\\.matching|reflect|runtime|concurrent\\.duration))?",
      "scala\\.(collection|math|reflect\\.(ClassTag|Manifest)|concurrent\\.duration).*"),
  GUAVA(
      com.google.common.collect.Multimap.class,
      "com\\.google\\.common\\.(base|collect|primitives|hash|math|cache|reflect)",
      "com\\.google\\.common\\.(collect|primitives|hash|math|base\\.(Functions|Predicates|Suppliers|Optional|Equivalence)).*"),
  JODA(
      org.joda.time.DateTime.class,
      "org\\.joda\\.time(\\.(base|chrono|field|tz))?",
      "org\\.joda\\.time\\.(?!tz|DateTimeUtils).*");

  private final Class<?> member;
  private final String packages;
  private final String factories;

  Library(Class<?> member, String packages, String factories) {
    this.member = member;
    this.packages = packages;
    this.factories = factories;
  }

  /** Whether the static methods of the class only make values. */
  boolean isFactory(Class<?> type) {
    return type.getName().matches(factories) && !type.getName().contains(".parallel.");
  }

  List<Class<?>> classes() throws IOException, URISyntaxException {
    if (this == JDK) {
      Path modules = FileSystems.getFileSystem(URI.create("jrt:/")).getPath("/modules");
      List<Class<?>> classes = under(modules.resolve("java.base"));
      classes.addAll(under(modules.resolve("java.sql")));
      return classes;
    }
    try (FileSystem jar =
        FileSystems.newFileSystem(
            Path.of(member.getProtectionDomain().getCodeSource().getLocation().toURI()))) {
      return under(jar.getPath("/"));
    }
  }

  private List<Class<?>> under(Path root) throws IOException {
    List<Class<?>> classes = new ArrayList<>();
    java.util.regex.Pattern wanted =
        java.util.regex.Pattern.compile("(?:" + packages + ")\\.[^.]+\\.class");
    try (Stream<Path> files = Files.walk(root)) {
      for (String file :
          files
              .map(path -> root.relativize(path).toString().replace('/', '.'))
              .filter(wanted.asMatchPredicate())
              .filter(name -> !name.contains(".parallel."))
              .sorted()
              .toList()) {
        try {
          classes.add(
              Class.forName(
                  file.substring(0, file.lastIndexOf('.')), false, getClass().getClassLoader()));
        } catch (ClassNotFoundException | LinkageError e) {
          // It needs an optional library, so no job here can have an instance either.
        }
      }
    }
    return classes;
  }
}

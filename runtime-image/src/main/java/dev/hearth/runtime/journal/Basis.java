package dev.hearth.runtime.journal;

import dev.hearth.runtime.job.Text;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What a step's rows depend on, beside its plan and its inputs. It decides whether a step of one
 * program can stand for a step of another, such as the same script after an edit.
 *
 * @param digests of those parts that the step depends on
 */
public record Basis(Map<Part, String> digests) {
  static final Basis NONE = new Basis(Map.of());

  /** Something that a plan does not show. */
  public enum Part {
    SPARK(
        "the Spark or Java version, the serializer or a setting of Hadoop or the JVM has changed"),
    JARS("it uses a library on the JVM, and the job's jars have changed"),
    FILES("it calls a Python function, and the job's files or variables have changed"),
    PROGRAM(
        "it calls code that Hearth cannot bound, such as a JVM function, and the program, its arguments or its settings have changed"),
    MANNER("its mode, format, options or partitioning have changed");

    private final String change;

    Part(String change) {
      this.change = change;
    }
  }

  public Basis with(Part part, String digest) {
    Map<Part, String> more = new HashMap<>(digests);
    more.put(part, digest);
    return new Basis(more);
  }

  public String digest() {
    return Text.digest(
        Stream.of(Part.values()).map(part -> digests.getOrDefault(part, "")).toList());
  }

  /** A clause for status; empty if nothing has changed. */
  Optional<String> changeSince(Basis earlier) {
    return Stream.of(Part.values())
        .filter(part -> !Objects.equals(digests.get(part), earlier.digests.get(part)))
        .reduce((first, second) -> second)
        .map(part -> part.change);
  }
}

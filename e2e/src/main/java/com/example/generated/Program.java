package com.example.generated;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * A list of statements, with what they must give as computed without Spark. The statements depend
 * on the seed alone, and their results also on the input file.
 */
public final class Program {
  final int seed;
  final Random random;
  final List<Line> input;
  final List<Statement> statements = new ArrayList<>();
  final List<Variable> variables = new ArrayList<>();

  /** Every content that each target has had, the latest last. */
  private final Map<String, List<List<Line>>> targets = new TreeMap<>();

  private final Map<Integer, List<Line>> results = new TreeMap<>();

  record Statement(String text, Consumer<Execution> code) {}

  private final boolean edited;

  /** What an edit has put in front of the next statement. */
  private @Nullable Statement inserted;

  /** An edit changes some constants, reads some targets earlier, and may move every line. */
  public Program(int seed, boolean inputChanged, boolean edited) {
    this.seed = seed;
    this.edited = edited;
    random = new Random(new SplittableRandom(seed).nextLong());
    input = Line.range(inputChanged ? 23 : 20, inputChanged ? 4 : 3);
    Transformations transformations = new Transformations(this);
    Effects effects = new Effects(this);
    add(
        "create database",
        run ->
            run.spark.sql(
                "CREATE DATABASE %s LOCATION '%s'".formatted(run.database(), run.pathOf(""))));
    transformations.source();
    for (int left = 6 + random.nextInt(7); left > 0; left--) {
      if (variables.isEmpty()) {
        transformations.source();
      }
      if (edit() == 1 && !targets.isEmpty()) {
        inserted = effects.probe(List.copyOf(targets.keySet()).get(next() % targets.size()));
      }
      switch (random.nextInt(12)) {
        case 0 -> transformations.source();
        case 1, 2 -> transformations.derive(any());
        case 3, 4 -> transformations.tag(any());
        case 5 -> transformations.keep(any());
        case 6 -> effects.act(any());
        case 7 -> effects.readBack();
        default -> effects.write(any());
      }
    }
    // What is computed last must agree with what was written first.
    variables.stream().skip(Math.max(0, variables.size() - 2)).toList().forEach(effects::collect);
  }

  public Map<String, List<List<Line>>> targets() {
    return targets;
  }

  /** What each action must give, by its statement. */
  public Map<Integer, List<Line>> results() {
    return results;
  }

  /** More often one of the latest. */
  Variable any() {
    int count = variables.size();
    return variables.get(Math.max(random.nextInt(count), random.nextInt(count)));
  }

  <T> T oneOf(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  int next() {
    return statements.size();
  }

  void add(String text, Consumer<Execution> code) {
    statements.add(
        inserted == null
            ? new Statement(text, code)
            : new Statement(inserted.text() + "; " + text, inserted.code().andThen(code)));
    inserted = null;
  }

  /** 1 if an edit has changed the next statement, and otherwise 0. */
  int edit() {
    return edited && new SplittableRandom(1000L * seed + next()).nextInt(6) == 0 ? 1 : 0;
  }

  int lineOf(int statement) {
    return edited && seed % 3 == 0 ? statement + 1 : statement;
  }

  Variable define(
      String text, List<Line> lines, Set<String> reads, Function<Execution, Dataset<Row>> code) {
    Variable made = new Variable(next(), lines, reads);
    add(made + " = " + text, run -> run.define(made, code.apply(run)));
    variables.add(made);
    return made;
  }

  List<Line> contentOf(String target) {
    List<List<Line>> contents = targets.getOrDefault(target, List.of(List.of()));
    return contents.get(contents.size() - 1);
  }

  /**
   * The datasets that read the target are left alone from here on, as Spark refills their caches.
   */
  void wrote(String target, List<Line> content) {
    targets.computeIfAbsent(target, name -> new ArrayList<>()).add(content);
    variables.removeIf(variable -> variable.reads().contains(target));
  }

  @Override
  public String toString() {
    return IntStream.range(0, statements.size())
        .mapToObj(i -> "%2d %s%n".formatted(i, statements.get(i).text()))
        .collect(Collectors.joining("", "program " + seed + "\n", ""));
  }
}

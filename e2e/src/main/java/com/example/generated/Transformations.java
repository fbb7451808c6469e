package com.example.generated;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;

import com.example.jobs.Facts;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF0;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** Draws the statements that make a dataset. */
record Transformations(Program program) {
  private static final StructType ROW = StructType.fromDDL(Line.SCHEMA);

  /** Values that two runs need not share, or that follow the order of the rows. */
  private static final List<String> TAGS =
      List.of(
          "monotonically_increasing_id()",
          "rand()",
          "rand(7)",
          "uuid()",
          "current_timestamp()",
          "spark_partition_id()",
          "row_number() OVER (PARTITION BY k ORDER BY origin)",
          "first(id) OVER (PARTITION BY k)",
          "a random function",
          "sample",
          "randomSplit",
          "limit",
          "dropDuplicates",
          "zipWithIndex");

  void source() {
    long count = 20L + program.random.nextInt(20);
    long factor = program.seed * 100L + program.next() + 50L * program.edit();
    List<Line> lines = Line.range(count, factor);
    String[] columns = {
      "id", "id % 5 AS k", "id * " + factor + " AS v", "0L AS origin", "'-' AS tag"
    };
    switch (program.random.nextInt(6)) {
      case 0 ->
          program.define(
              "range", lines, Set.of(), run -> run.spark.range(count).selectExpr(columns));
      case 1 ->
          program.define(
              "local rows",
              lines,
              Set.of(),
              run ->
                  run.spark.createDataFrame(
                      lines.stream().map(line -> row(line.text())).toList(), ROW));
      case 2 -> {
        // No cache holds these tags: they are the same for as long as the range is split alike.
        long origin = program.next();
        program.define(
            "range with rand(1)",
            lines.stream().map(line -> new Line(line.id(), line.k(), line.v(), origin)).toList(),
            Set.of(),
            run -> tagged(run.spark.range(count).selectExpr(columns), origin, expr("rand(1)")));
      }
      case 3 ->
          program.define(
              "the input, as an RDD",
              program.input,
              Set.of(),
              run -> parsed(run, lines(run, run.folder.resolve("input").toString())));
      default ->
          program.define(
              "the input",
              program.input,
              Set.of(),
              run -> run.spark.read().schema(ROW).csv(run.folder.resolve("input").toString()));
    }
  }

  void derive(Variable from) {
    Variable other = program.any();
    Set<String> both = new HashSet<>(from.reads());
    both.addAll(other.reads());
    Stream<Line> lines = from.lines().stream();
    int leftOut = 3 + program.edit();
    switch (program.random.nextInt(6)) {
      case 0 ->
          program.define(
              from + " filtered in SQL",
              lines.filter(line -> line.id() % 7 != leftOut).toList(),
              from.reads(),
              run -> {
                run.get(from).createOrReplaceTempView("rows");
                return run.spark.sql(
                    "WITH kept AS (SELECT * FROM rows WHERE id % 7 != "
                        + leftOut
                        + ") SELECT * FROM kept");
              });
      case 1 ->
          program.define(
              from + " union " + other,
              Stream.concat(lines, other.lines().stream()).toList(),
              both,
              run -> run.get(from).union(run.get(other)));
      case 2 ->
          program.define(
              from + " joined with " + other,
              lines.map(line -> line.plus(countOf(other, line.k()))).toList(),
              both,
              run ->
                  plus(
                      run.get(from).join(run.get(other).groupBy("k").count(), "k", "left"),
                      "coalesce(count, 0)"));
      case 3 ->
          program.define(
              from + " with a window",
              lines.map(line -> line.plus(countOf(from, line.k()))).toList(),
              from.reads(),
              run -> plus(run.get(from), "count(*) OVER (PARTITION BY k)"));
      case 4 ->
          program.define(
              from + " repartitioned",
              from.lines(),
              from.reads(),
              run -> run.get(from).repartition(3, col("id")));
      default ->
          program.define(
              from + " through an RDD's shuffle",
              from.lines(),
              from.reads(),
              run ->
                  parsed(
                      run,
                      texts(run.get(from))
                          .keyBy(String::hashCode)
                          .groupByKey(2)
                          .values()
                          .flatMap(Iterable::iterator)));
    }
  }

  /** Gives each id a value that may come out otherwise next time, and fixes it as jobs do. */
  void tag(Variable from) {
    String tag = program.oneOf(TAGS);
    long origin = program.next();
    Map<Long, Line> byId = new TreeMap<>();
    for (Line line : from.lines()) {
      byId.merge(
          line.id(),
          new Line(line.id(), line.k(), line.v(), origin),
          (first, second) -> first.plus(second.v()));
    }
    Variable loose =
        program.define(
            from + " tagged by " + tag,
            List.copyOf(byId.values()),
            from.reads(),
            run -> tagged(run, shuffled(run.get(from)), origin, tag));
    program.variables.remove(loose);
    keep(loose);
  }

  Variable keep(Variable from) {
    return switch (program.random.nextInt(8)) {
      case 0 -> checkpoint(from);
      case 1 ->
          program.define(
              from + " checkpointed lazily, and counted",
              from.lines(),
              Set.of(),
              run -> counted(run.get(from).checkpoint(false)));
      case 2 ->
          program.define(
              from + " checkpointed locally",
              from.lines(),
              Set.of(),
              run -> run.get(from).localCheckpoint());
      case 3 ->
          program.define(
              from + " cached as an RDD",
              from.lines(),
              from.reads(),
              run -> parsed(run, texts(run.get(from)).cache()));
      case 4 ->
          program.define(
              from + " checkpointed as an RDD",
              from.lines(),
              Set.of(),
              run -> {
                JavaRDD<String> texts = texts(run.get(from)).cache();
                texts.checkpoint();
                texts.count();
                return parsed(run, texts);
              });
      default ->
          program.define(
              from + " cached, and counted",
              from.lines(),
              from.reads(),
              run -> counted(run.get(from).cache()));
    };
  }

  Variable checkpoint(Variable from) {
    return program.define(
        from + " checkpointed", from.lines(), Set.of(), run -> run.get(from).checkpoint());
  }

  private static Dataset<Row> counted(Dataset<Row> rows) {
    rows.count();
    return rows;
  }

  /** One row for each id. In one JVM a shuffle always gives one order, so each attempt mixes it. */
  private static Dataset<Row> shuffled(Dataset<Row> rows) {
    MapPartitionsFunction<Row, Row> mix =
        partition -> {
          List<Row> all = new ArrayList<>();
          partition.forEachRemaining(all::add);
          Collections.rotate(all, Integer.getInteger(ProgramBatch.ATTEMPT));
          return all.iterator();
        };
    Dataset<Row> sums =
        rows.groupBy("id", "k")
            .agg(expr("sum(v) AS v"))
            .selectExpr("*", "0L AS origin", "'-' AS tag");
    // Any edit makes a JVM function stale, which would leave little to resume.
    return System.getenv(ProgramBatch.POOLED) == null
        ? sums.mapPartitions(mix, Encoders.row(ROW))
        : sums;
  }

  private static Dataset<Row> tagged(Execution run, Dataset<Row> rows, long origin, String tag) {
    UnaryOperator<Dataset<Row>> byMembership =
        chosen ->
            tagged(
                rows.join(chosen.selectExpr("id", "1 AS chosen"), "id", "left"),
                origin,
                expr("chosen IS NULL"));
    UDF0<Double> random = () -> Math.random();
    return switch (tag) {
      case "a random function" ->
          tagged(rows, origin, udf(random, DataTypes.DoubleType).asNondeterministic().apply());
      case "sample" -> byMembership.apply(rows.sample(0.5));
      case "randomSplit" -> byMembership.apply(rows.randomSplit(new double[] {1, 1})[0]);
      case "limit" -> byMembership.apply(rows.limit(4));
      case "dropDuplicates" -> byMembership.apply(rows.dropDuplicates("k"));
      case "zipWithIndex" ->
          tagged(
              parsed(run, texts(rows).zipWithIndex().map(pair -> pair._1() + pair._2())),
              origin,
              col("tag"));
      default -> tagged(rows, origin, expr(tag));
    };
  }

  private static Dataset<Row> tagged(
      Dataset<Row> rows, long origin, org.apache.spark.sql.Column tag) {
    return rows.select(
        col("id"), col("k"), col("v"), lit(origin).as("origin"), tag.cast("string").as("tag"));
  }

  static Dataset<Row> plus(Dataset<Row> rows, String more) {
    return rows.selectExpr("id", "k", "v + " + more + " AS v", "origin", "tag");
  }

  private static long countOf(Variable variable, long k) {
    return variable.lines().stream().filter(line -> line.k() == k).count();
  }

  static JavaRDD<String> lines(Execution run, String path) {
    return Facts.context(run.spark).textFile(path);
  }

  static JavaRDD<String> texts(Dataset<Row> rows) {
    return rows.javaRDD().map(row -> row.mkString(","));
  }

  static Dataset<Row> parsed(Execution run, JavaRDD<String> texts) {
    return run.spark.createDataFrame(texts.map(Transformations::row), ROW);
  }

  private static Row row(String text) {
    Line line = Line.parse(text);
    return RowFactory.create(
        line.id(), line.k(), line.v(), line.origin(), text.substring(text.lastIndexOf(',') + 1));
  }
}

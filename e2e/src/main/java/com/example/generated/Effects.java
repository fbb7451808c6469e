package com.example.generated;

import static org.apache.spark.sql.functions.expr;

import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Draws the statements that act on a dataset, write it, or read what was written. */
record Effects(Program program) {
  private static final String COLUMNS = "id, k, v, origin, tag";

  void act(Variable from) {
    if (program.random.nextBoolean()) {
      collect(from);
      return;
    }
    // The result goes into a later plan, as in a loop that converges.
    boolean asRdd = program.random.nextBoolean();
    long count = from.lines().size();
    program.define(
        from + " plus its count" + (asRdd ? " as an RDD" : ""),
        from.lines().stream().map(line -> line.plus(count)).toList(),
        from.reads(),
        run ->
            Transformations.plus(
                run.get(from),
                Long.toString(asRdd ? run.get(from).javaRDD().count() : run.get(from).count())));
  }

  void collect(Variable from) {
    int statement = program.next();
    program.results().put(statement, from.lines());
    program.add("collect " + from, run -> run.results.put(statement, texts(run.get(from))));
  }

  /** Collects what a target holds just before the next statement. */
  Program.Statement probe(String target) {
    int number = -program.next();
    program.results().put(number, program.contentOf(target));
    return new Program.Statement(
        "collect " + target, run -> run.results.put(number, texts(read(run, target))));
  }

  private static List<String> texts(Dataset<Row> rows) {
    return rows.collectAsList().stream().map(row -> row.mkString(",")).toList();
  }

  private static Dataset<Row> read(Execution run, String target) {
    Dataset<Row> rows =
        target.startsWith("table")
            ? run.spark.table(run.database() + "." + target)
            : run.spark.read().schema(Line.SCHEMA).csv(run.pathOf(target));
    return rows.selectExpr(COLUMNS.split(", "));
  }

  void readBack() {
    if (program.targets().isEmpty()) {
      return;
    }
    String target = program.oneOf(List.copyOf(program.targets().keySet()));
    boolean asRdd = program.random.nextInt(4) == 0 && target.matches("(folder|new).*");
    program.define(
        "read " + target + (asRdd ? " as an RDD" : ""),
        program.contentOf(target),
        Set.of(target),
        run ->
            asRdd
                ? Transformations.parsed(run, Transformations.lines(run, run.pathOf(target)))
                : read(run, target));
  }

  void write(Variable rows) {
    switch (program.random.nextInt(8)) {
      case 0 -> toNewFolder(rows);
      case 1 -> toPartitions(rows);
      case 2, 3, 4 -> toTable(rows, "table" + program.random.nextInt(2));
      default -> toFolder(rows, "folder" + program.random.nextInt(2));
    }
  }

  private void toNewFolder(Variable rows) {
    String target = "new" + program.next();
    if (program.random.nextBoolean()) {
      program.add(
          "save " + rows + " as text to " + target,
          run -> Transformations.texts(run.get(rows)).saveAsTextFile(run.pathOf(target)));
    } else {
      program.add(
          "write " + rows + " to " + target, run -> run.get(rows).write().csv(run.pathOf(target)));
    }
    program.wrote(target, rows.lines());
  }

  private void toFolder(Variable wanted, String target) {
    String mode = program.oneOf(List.of("append", "append", "overwrite", "overwrite", "ignore"));
    Variable rows = mode.equals("overwrite") ? detached(wanted, target) : wanted;
    program.add(
        mode + " " + rows + " to " + target,
        run -> run.get(rows).write().mode(mode).csv(run.pathOf(target)));
    boolean ignored = mode.equals("ignore") && program.targets().containsKey(target);
    program.wrote(
        target,
        ignored ? program.contentOf(target) : after(target, rows, line -> mode.equals("append")));
  }

  private void toPartitions(Variable wanted) {
    String target = "partitions";
    String mode = program.oneOf(List.of("append", "static", "dynamic", "dynamic"));
    Variable rows = mode.equals("append") ? wanted : detached(wanted, target);
    long leftOut = program.random.nextInt(3);
    Variable some =
        new Variable(
            rows.number(),
            rows.lines().stream().filter(line -> line.id() % 3 != leftOut).toList(),
            rows.reads());
    program.add(
        "write %s without partition %d to %s, %s".formatted(rows, leftOut, target, mode),
        run -> {
          DataFrameWriter<Row> writer =
              run.get(rows)
                  .withColumn("p", expr("id % 3"))
                  .where("p != " + leftOut)
                  .write()
                  .partitionBy("p");
          (mode.equals("append")
                  ? writer.mode(mode)
                  : writer.mode("overwrite").option("partitionOverwriteMode", mode))
              .csv(run.pathOf(target));
        });
    program.wrote(
        target,
        after(
            target,
            some,
            line -> mode.equals("append") || (mode.equals("dynamic") && line.id() % 3 == leftOut)));
  }

  private void toTable(Variable wanted, String target) {
    boolean exists = program.targets().containsKey(target);
    String way =
        program.oneOf(
            exists
                ? List.of(
                    "append",
                    "overwrite",
                    "insertInto",
                    "INSERT INTO",
                    "INSERT OVERWRITE",
                    "DROP, CREATE AS",
                    "TRUNCATE, INSERT")
                : List.of(
                    "append",
                    "overwrite",
                    "errorifexists",
                    "CREATE AS",
                    "CREATE, INSERT",
                    "DROP, CREATE AS"));
    boolean adds = Set.of("append", "insertInto", "INSERT INTO").contains(way);
    Variable rows = adds ? wanted : detached(wanted, target);
    String create = "CREATE TABLE %s USING csv AS SELECT * FROM rows";
    String insert = "INSERT INTO %s SELECT * FROM rows";
    List<String> sql =
        switch (way) {
          case "INSERT INTO", "INSERT OVERWRITE" -> List.of(way + " %s SELECT * FROM rows");
          case "CREATE AS" -> List.of(create);
          case "DROP, CREATE AS" -> List.of("DROP TABLE IF EXISTS %s", create);
          case "CREATE, INSERT" ->
              List.of("CREATE TABLE %s (" + Line.SCHEMA + ") USING csv", insert);
          case "TRUNCATE, INSERT" -> List.of("TRUNCATE TABLE %s", insert);
          default -> List.of();
        };
    program.add(
        way + " " + rows + " to " + target,
        run -> {
          String table = run.database() + "." + target;
          if (way.equals("insertInto")) {
            run.get(rows).write().insertInto(table);
          } else if (sql.isEmpty()) {
            run.get(rows).write().format("csv").mode(way).saveAsTable(table);
          } else {
            run.get(rows).createOrReplaceTempView("rows");
            sql.forEach(statement -> run.spark.sql(statement.formatted(table)));
          }
        });
    program.wrote(target, after(target, rows, line -> adds));
  }

  /** Spark cannot overwrite what it reads, so jobs put a checkpoint in between. */
  private Variable detached(Variable rows, String target) {
    return rows.reads().contains(target) ? new Transformations(program).checkpoint(rows) : rows;
  }

  private List<Line> after(String target, Variable rows, Predicate<Line> stays) {
    return Stream.concat(program.contentOf(target).stream().filter(stays), rows.lines().stream())
        .toList();
  }
}

package com.example;

import org.apache.spark.api.java.function.FilterFunction;
import org.apache.spark.sql.Row;

/** A function in a package that is neither Spark's nor Hearth's. */
public final class Filters {
  private Filters() {}

  public static FilterFunction<Row> allBut(int id) {
    return row -> row.getLong(0) != id;
  }
}

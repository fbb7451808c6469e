package dev.hearth.runtime.spark.journal;

import static java.util.stream.Collectors.joining;

import dev.hearth.runtime.job.Text;
import dev.hearth.runtime.spark.ScalaCollections;
import dev.hearth.runtime.spark.fingerprint.RowSettings;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.catalyst.catalog.CatalogTable;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.datasources.FileIndex;
import org.jspecify.annotations.Nullable;
import scala.Option;
import scala.Product;

/**
 * All that a write says beside its rows: its mode, format, options and partitioning. An edit may
 * change these alone.
 *
 * @param mustBeNew whether it fails on a target that exists
 */
record WriteManner(String digest, boolean mustBeNew) {
  private static final String[] OF_WRITER = {
    "source",
    "extraOptions",
    "partitioningColumns",
    "bucketColumnNames",
    "numBuckets",
    "sortColumnNames",
    "clusteringColumns"
  };

  static WriteManner of(LogicalPlan command) {
    return new WriteManner(
        Text.digest(List.of(command.nodeName(), describe(Members.fields(command).stream()))),
        Members.first(command, SaveMode.class, "mode").equals(Optional.of(SaveMode.ErrorIfExists)));
  }

  static WriteManner ofWriter(Object writer, SaveMode mode) {
    return new WriteManner(
        Text.digest(
            List.of(
                mode.name(),
                describe(Stream.of(OF_WRITER).map(name -> Members.get(writer, name).orElse(""))))),
        mode == SaveMode.ErrorIfExists);
  }

  static WriteManner ofRdd(Configuration settings) {
    return new WriteManner(RowSettings.ofHadoop(settings), true);
  }

  private static String describe(Stream<?> values) {
    return values.map(WriteManner::describe).collect(joining(",", "[", "]"));
  }

  /** What tells whether the target exists, or what it holds, is left out. */
  private static String describe(@Nullable Object value) {
    if (value == null || value instanceof LogicalPlan || value instanceof FileIndex) {
      return "";
    } else if (value instanceof CatalogTable table) {
      return describe(
          Stream.of(
              table.provider(),
              table.storage(),
              table.schema().json(),
              table.partitionColumnNames(),
              table.bucketSpec()));
    } else if (value instanceof Option<?> option) {
      return option.isDefined() ? describe(option.get()) : "";
    } else if (value instanceof scala.collection.Map<?, ?> map) {
      return describe(ScalaCollections.toList(map).stream().map(WriteManner::describe).sorted());
    } else if (value instanceof scala.collection.Iterable<?> items) {
      return describe(ScalaCollections.toList(items).stream());
    } else if (value instanceof Attribute column) {
      return column.name();
    } else if (value instanceof Product product) {
      return product.productPrefix() + describe(Members.fields(product).stream());
    }
    // An object's default text has its address.
    return value.toString().replaceFirst("(?s)^([\\w.$]+\\.[\\w$]+)@\\p{XDigit}+$", "$1");
  }
}

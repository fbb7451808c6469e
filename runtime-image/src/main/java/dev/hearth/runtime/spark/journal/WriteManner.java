package dev.hearth.runtime.spark.journal;

import static java.util.stream.Collectors.joining;

import dev.hearth.runtime.job.Text;
import dev.hearth.runtime.spark.ScalaCollections;
import dev.hearth.runtime.spark.fingerprint.RowSettings;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.catalyst.catalog.CatalogTable;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.trees.TreeNode;
import org.apache.spark.sql.connector.catalog.Table;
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
  private static final int DEEPEST = 12;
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
    String fields;
    try {
      fields = describe(Members.fields(command).stream());
    } catch (RuntimeException unreadable) {
      fields = UUID.randomUUID().toString();
    }
    return new WriteManner(
        Text.digest(List.of(command.nodeName(), fields)),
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
    return describe(values, 0);
  }

  private static String describe(Stream<?> values, int depth) {
    return values.map(value -> describeOne(value, depth + 1)).collect(joining(",", "[", "]"));
  }

  /** The rows' digest has its plans and expressions. What the target now holds is left out. */
  private static String describeOne(@Nullable Object value, int depth) {
    if (value instanceof Attribute column) {
      return column.name();
    } else if (value == null || value instanceof TreeNode<?> || value instanceof FileIndex) {
      return "";
    } else if (depth > DEEPEST) {
      // Like no other write's, so that an edit makes it stale.
      return UUID.randomUUID().toString();
    } else if (value instanceof CatalogTable table) {
      return describe(
          Stream.of(
              table.provider(),
              table.storage(),
              table.schema().json(),
              table.partitionColumnNames(),
              table.bucketSpec()),
          depth);
    } else if (value instanceof Table table) {
      return table.name();
    } else if (value instanceof Option<?> option) {
      return option.isDefined() ? describeOne(option.get(), depth) : "";
    } else if (value instanceof scala.collection.Map<?, ?> map) {
      return ScalaCollections.toList(map).stream()
          .map(entry -> describeOne(entry, depth + 1))
          .sorted()
          .toList()
          .toString();
    } else if (value instanceof scala.collection.Iterable<?> items) {
      return describe(ScalaCollections.toList(items).stream(), depth);
    } else if (value instanceof Product product) {
      return product.productPrefix() + describe(Members.fields(product).stream(), depth);
    }
    // An object's default text has its address.
    return String.valueOf(value.toString())
        .replaceFirst("^([\\w.$]+\\.[\\w$]+)@\\p{XDigit}+$", "$1");
  }
}

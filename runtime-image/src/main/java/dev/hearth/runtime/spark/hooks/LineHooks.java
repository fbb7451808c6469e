package dev.hearth.runtime.spark.hooks;

import java.util.List;

/**
 * The hooks whose methods differ between the lines of Spark. They are apart from {@code
 * SparkAdapter} because they are needed before any class of Spark's may be loaded.
 */
public interface LineHooks {
  List<Hook> onDriver();
}

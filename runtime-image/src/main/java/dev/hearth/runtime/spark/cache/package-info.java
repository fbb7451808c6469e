/**
 * Governs and watches Spark's caches: levels and the tracker on the driver, blocks on executors.
 */
package dev.hearth.runtime.spark.cache;

/** Spark's view of Hearth as a cluster manager: executors that the operator starts and removes. */
package dev.hearth.runtime.spark.cluster;

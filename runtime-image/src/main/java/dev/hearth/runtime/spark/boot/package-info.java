/** Starts a driver or an executor, and connects Hearth's services to Spark. */
package dev.hearth.runtime.spark.boot;

/**
 * The lines that Hearth adds to Spark's methods, and the check that this Spark has those methods.
 */
package dev.hearth.runtime.spark.hooks;

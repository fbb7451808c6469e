/**
 * Which level a dataset gets, and what became of its partitions. Plain logic, with nothing of Spark
 * in it.
 */
package dev.hearth.runtime.cache;

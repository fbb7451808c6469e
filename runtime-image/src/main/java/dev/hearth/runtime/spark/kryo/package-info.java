/** Makes Kryo, which Hearth turns on for every job, safe for today's Java. */
package dev.hearth.runtime.spark.kryo;

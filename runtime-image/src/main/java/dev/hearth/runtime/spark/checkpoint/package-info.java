/** Takes over Spark's checkpoints: writes each once, before its first use, or restores it. */
package dev.hearth.runtime.spark.checkpoint;

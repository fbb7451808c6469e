/** Starts the job's program, be it a jar, Python or SQL, as spark-submit does in client mode. */
package dev.hearth.runtime.spark.program;

/**
 * What a job's process knows of itself, and what its driver has to tell the operator. The other
 * packages write here; this one knows nothing of Spark.
 */
package dev.hearth.runtime.job;

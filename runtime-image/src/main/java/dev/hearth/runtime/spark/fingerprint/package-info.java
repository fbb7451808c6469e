/**
 * Digests all that decides a checkpoint's content. Two computations that differ never share a
 * fingerprint; where that cannot be promised, the result is a doubt, and the job recomputes.
 */
package dev.hearth.runtime.spark.fingerprint;

/**
 * Checks and deletes a job's folder in a bucket. Calls run in the background, so that one job never
 * holds up another.
 */
package dev.hearth.operator.store;

/** Takes a job's shared caches from the pool, or puts them there. */
@NullMarked
package dev.hearth.runtime.spark.pool;

import org.jspecify.annotations.NullMarked;

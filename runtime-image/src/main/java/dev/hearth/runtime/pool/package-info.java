/** A pool's folder: the cached datasets that jobs share, and which of them stay. */
@NullMarked
package dev.hearth.runtime.pool;

import org.jspecify.annotations.NullMarked;

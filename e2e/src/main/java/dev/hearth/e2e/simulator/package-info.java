/** Stands in for nodes and drivers, so that one machine can give the operator a thousand jobs. */
@NullMarked
package dev.hearth.e2e.simulator;

import org.jspecify.annotations.NullMarked;

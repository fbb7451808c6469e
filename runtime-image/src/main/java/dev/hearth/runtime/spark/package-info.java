/**
 * All use of Spark's internals lies in this package and those under it. The agent checks at start
 * that the Spark at hand is one that they fit.
 */
package dev.hearth.runtime.spark;

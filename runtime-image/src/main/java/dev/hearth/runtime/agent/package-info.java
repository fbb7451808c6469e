/**
 * The Java agent, which brings the manifest's policies to unmodified code by adding a few lines to
 * a handful of Spark's methods.
 */
package dev.hearth.runtime.agent;

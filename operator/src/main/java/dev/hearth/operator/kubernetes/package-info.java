/**
 * The operator's process: its reconciler, which observes, decides, saves and acts, and its metrics.
 */
package dev.hearth.operator.kubernetes;

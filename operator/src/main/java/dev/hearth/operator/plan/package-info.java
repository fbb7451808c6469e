/**
 * Turns a spec into memory sizes, Spark settings and launch commands, or refuses it. Nothing here
 * calls out, so pods and local processes get the same plan.
 */
package dev.hearth.operator.plan;

/**
 * Calls that leave this process and may be slow: to a driver and to a store. They run in the
 * background, so that one job never holds up another.
 */
package dev.hearth.operator.remote;

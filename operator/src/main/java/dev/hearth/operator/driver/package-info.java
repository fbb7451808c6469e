/**
 * Polls a job's driver for its report, without holding a thread, and tells it of lost executors.
 */
package dev.hearth.operator.driver;

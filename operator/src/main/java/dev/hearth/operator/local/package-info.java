/** Carries out a job's decisions on this machine, with a JVM for the driver and each executor. */
package dev.hearth.operator.local;

/** The driver's HTTP endpoint, which the operator polls and executors join through. */
package dev.hearth.runtime.exchange;

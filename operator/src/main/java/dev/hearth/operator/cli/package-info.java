/** The {@code hearth} command: plan, run, status, convert and operator. */
package dev.hearth.operator.cli;

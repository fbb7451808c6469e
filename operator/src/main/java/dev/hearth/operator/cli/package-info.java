/** The {@code hearth} command: plan, run and operator. */
package dev.hearth.operator.cli;

/**
 * Decides whether a job can work on a cluster or on this machine, for the operator and the commands
 * alike.
 */
package dev.hearth.operator.validation;

/**
 * Decides what a job does next, from its status and what was observed. It is pure: pods and local
 * processes are two ways to carry out the same decisions.
 */
package dev.hearth.operator.lifecycle;

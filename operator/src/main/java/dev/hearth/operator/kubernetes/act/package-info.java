/** Carries out a decision: creates and deletes objects, and publishes events. */
package dev.hearth.operator.kubernetes.act;

/** Reads pods and Secrets, and keeps in memory what the operator knows about each job. */
package dev.hearth.operator.kubernetes.observe;

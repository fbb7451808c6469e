/** Carries out a job's decisions on Kubernetes: its pods, status, events and finalizer. */
package dev.hearth.operator.kubernetes;

/**
 * Turns a plan and the chart's settings into Kubernetes objects, with no call to the API server.
 */
package dev.hearth.operator.kubernetes.model;

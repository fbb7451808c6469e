/**
 * A real Kubernetes cluster for tests, and kubectl and Helm to drive it as a user would. It is k3s
 * where Docker runs, and is built from packages elsewhere.
 */
package dev.hearth.e2e.cluster;

/**
 * The SparkJob resource, from which the CRD is generated. Values stay as the user spelled them:
 * reading a resource must never fail, or one bad job would stop the operator's informer.
 */
package dev.hearth.api;

/**
 * Reads a manifest from a file, and checks it against the CRD's own schema, so that the command
 * line accepts what a cluster does.
 */
package dev.hearth.operator.manifest;

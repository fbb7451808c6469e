/**
 * Generates the CRD, with its rules, and its page in the manual. Only the build runs this: the
 * operator reads the generated file, and does not ship the generator's libraries.
 */
package dev.hearth.schema;

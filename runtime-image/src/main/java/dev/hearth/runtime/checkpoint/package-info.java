/**
 * The checkpoint format, and the catalogue of what a job's folder holds. docs/checkpoint-format.md
 * describes what is stored.
 */
package dev.hearth.runtime.checkpoint;

/** Tries the release archive as a user would. */
package dev.hearth.release;

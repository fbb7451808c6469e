/**
 * The sentences of {@code status.advice}. Each says what happened, to which thing, and what to
 * change.
 */
package dev.hearth.operator.advice;

/**
 * Words the facts in a driver's report for the user: figures, conditions, failures and advice. Each
 * sentence says what happened, to which thing, and what to change.
 */
package dev.hearth.operator.advice;

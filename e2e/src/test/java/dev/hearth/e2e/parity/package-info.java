/** Each program runs under stock spark-submit and under Hearth, and must give the same. */
package dev.hearth.e2e.parity;
